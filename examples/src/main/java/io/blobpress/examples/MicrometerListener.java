package io.blobpress.examples;

import io.blobpress.BlobpressException;
import io.blobpress.BlobpressListener;
import io.micrometer.core.instrument.MeterRegistry;

/** Reports to Micrometer. Add it with {@code Blobpress.builder().listener(...)}. */
record MicrometerListener(MeterRegistry registry) implements BlobpressListener {
  @Override
  public void onEncode(String profile, int originalSize, int storedSize, Outcome outcome) {
    registry.summary("blobpress.original.bytes", "profile", profile).record(originalSize);
    registry
        .summary("blobpress.stored.bytes", "profile", profile, "outcome", outcome.name())
        .record(storedSize);
  }

  @Override
  public void onFailure(String profile, Operation operation, BlobpressException failure) {
    registry
        .counter("blobpress.failures", "profile", profile, "operation", operation.name())
        .increment();
  }
}
