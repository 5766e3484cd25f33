package io.blobpress.stream;

/** A row of {@code blobpress_stream_chunks}. */
@SuppressWarnings("ArrayRecordComponent") // Chunks are handed on, never compared.
record Chunk(long index, long checksum, byte[] envelope) {}
