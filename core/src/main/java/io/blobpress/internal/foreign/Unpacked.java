package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.envelope.Header;
import org.jspecify.annotations.Nullable;

/**
 * A stored value with one layer removed.
 *
 * @param header the envelope's header; null for a foreign format
 */
@SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
public record Unpacked(byte[] bytes, Format format, boolean base64, @Nullable Header header) {
  Unpacked inBase64() {
    return new Unpacked(bytes, format, true, header);
  }
}
