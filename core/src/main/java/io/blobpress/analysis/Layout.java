package io.blobpress.analysis;

import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How a value is stored; see {@link Analysis.FormatCount}. */
record Layout(Format format, @Nullable Wrapper wrapper, String prefix, boolean opaque) {
  static final Layout PLAIN = new Layout(Format.PLAIN, null, "", false);
  static final Layout OPAQUE = new Layout(Format.PLAIN, null, "", true);

  Analysis.FormatCount count(int rows) {
    return new Analysis.FormatCount(
        format, wrapper == Wrapper.BASE64, rows, Optional.ofNullable(wrapper), prefix, opaque);
  }
}
