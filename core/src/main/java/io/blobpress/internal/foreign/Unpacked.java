package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.envelope.Header;
import org.jspecify.annotations.Nullable;

/**
 * A stored value with one layer removed.
 *
 * @param format {@code PLAIN} also for what an application's decoder read
 * @param isCustom whether it had a prefix, or an application's decoder read it
 * @param header the envelope's header; null for a foreign format
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Unpacked(
    byte[] bytes,
    Format format,
    @Nullable Wrapper wrapper,
    boolean isCustom,
    @Nullable Header header) {
  /** Whether the value was stored just as a profile that writes this would store it. */
  public boolean isStoredAs(Format written, boolean base64) {
    return format == written && wrapper == (base64 ? Wrapper.BASE64 : null) && !isCustom;
  }

  Unpacked inside(Unwrapped outer) {
    return new Unpacked(bytes, format, outer.wrapper(), outer.hadPrefix(), header);
  }
}
