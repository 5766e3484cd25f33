package io.blobpress.internal.dictionary;

import java.time.Instant;

/** The dictionary that a profile writes with, and since when. */
public record Activation(String profile, String id, Instant since) {}
