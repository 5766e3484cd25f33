package io.blobpress.jdbi;

import java.util.OptionalLong;

/**
 * The sizes of one row's value.
 *
 * @param storedBytes the bytes in the column
 * @param originalBytes the bytes before compression; absent unless the value is an envelope
 */
public record StoredSize(long storedBytes, OptionalLong originalBytes) {}
