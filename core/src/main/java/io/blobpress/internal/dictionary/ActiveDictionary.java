package io.blobpress.internal.dictionary;

import java.time.Instant;

/**
 * A profile's dictionary for writing.
 *
 * @param since when nodes start to write with it, which may be yet to come
 */
public record ActiveDictionary(Dictionary dictionary, Instant since) {}
