package io.blobpress;

import io.blobpress.internal.dictionary.Registry;
import io.blobpress.internal.envelope.Envelopes;

/** What all profiles of one {@link Blobpress} have in common. */
record Shared(Envelopes envelopes, Registry registry) {}
