package io.blobpress.stream;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** A row of {@code blobpress_streams}. */
record StreamRow(Label label, Layout layout, long checksum, long storedSize, Instant writtenAt) {
  static StreamRow of(Label label, Layout layout, long storedSize) {
    return new StreamRow(
        label, layout, layout.checksum(), storedSize, Instant.now().truncatedTo(ChronoUnit.MICROS));
  }

  boolean isIntact() {
    return checksum == layout.checksum()
        && layout.size() >= 0
        && layout.chunkSize() > 0
        && layout.chunkSize() <= Layout.MAX_CHUNK_SIZE;
  }
}
