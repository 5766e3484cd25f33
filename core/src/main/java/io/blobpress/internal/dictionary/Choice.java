package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;

/** What one active dictionary is chosen for. A profile can have one for each trained codec. */
record Choice(String profile, Codec codec) {}
