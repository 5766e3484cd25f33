package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.text.ForeignText;
import java.util.List;
import java.util.Set;

/**
 * What one profile reads.
 *
 * @param containers those of {@code formats} that have a signature
 * @param bindsText whether the profile binds strings, and so is meant for a text column
 */
record ReadRules(
    Set<Format> formats,
    List<Container> containers,
    boolean base64,
    ForeignText text,
    boolean bindsText) {
  boolean reads(Format format) {
    return formats.contains(format);
  }

  boolean readsForeign() {
    return formats.size() > 1;
  }
}
