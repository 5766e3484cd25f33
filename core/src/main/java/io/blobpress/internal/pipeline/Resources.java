package io.blobpress.internal.pipeline;

import io.blobpress.internal.dictionary.Registry;
import io.blobpress.internal.envelope.Envelopes;

/** What all profiles of one {@code Blobpress} have in common. */
public record Resources(Envelopes envelopes, Registry registry) {}
