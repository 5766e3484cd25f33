package io.blobpress.internal.dictionary;

import io.blobpress.format.Codec;
import java.time.Instant;

/** The dictionary that a profile writes with, and since when. */
public record Activation(String profile, Codec codec, String id, Instant since) {
  Choice choice() {
    return new Choice(profile, codec);
  }
}
