package io.blobpress.spring;

import io.blobpress.BlobpressException;
import io.blobpress.BlobpressListener;
import io.blobpress.TrainingResult;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reports to Micrometer. It is handed its registry later, since that bean can depend on the entity
 * manager factory, and so on Blobpress.
 */
final class BlobpressMeters implements BlobpressListener, MeterBinder {
  private record Write(String profile, Outcome outcome) {}

  private record Sizes(DistributionSummary original, DistributionSummary stored) {
    void add(int originalSize, int storedSize) {
      original.record(originalSize);
      stored.record(storedSize);
    }
  }

  private final CompositeMeterRegistry registry = new CompositeMeterRegistry();
  private final Map<Write, Sizes> written = new ConcurrentHashMap<>();
  private final Map<String, Sizes> read = new ConcurrentHashMap<>();

  @Override
  public void bindTo(MeterRegistry target) {
    registry.add(target);
  }

  @Override
  public void onEncode(String profile, int originalSize, int storedSize, Outcome outcome) {
    written
        .computeIfAbsent(
            new Write(profile, outcome), key -> sizes("written", tags(profile, "outcome", outcome)))
        .add(originalSize, storedSize);
  }

  @Override
  public void onDecode(String profile, int originalSize, int storedSize) {
    read.computeIfAbsent(profile, key -> sizes("read", Tags.of("profile", profile)))
        .add(originalSize, storedSize);
  }

  @Override
  public void onTraining(TrainingResult result) {
    registry
        .counter("blobpress.trainings", tags(result.profile(), "outcome", result.outcome()))
        .increment();
  }

  @Override
  public void onFailure(String profile, Operation operation, BlobpressException failure) {
    registry.counter("blobpress.failures", tags(profile, "operation", operation)).increment();
  }

  private Sizes sizes(String way, Tags tags) {
    return new Sizes(summary(way + ".original", tags), summary(way + ".stored", tags));
  }

  private DistributionSummary summary(String name, Tags tags) {
    return DistributionSummary.builder("blobpress." + name)
        .baseUnit("bytes")
        .tags(tags)
        .register(registry);
  }

  private static Tags tags(String profile, String name, Enum<?> value) {
    return Tags.of("profile", profile, name, value.name());
  }
}
