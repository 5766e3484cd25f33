package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.BlobpressListener.Outcome;
import io.blobpress.internal.Fault;
import java.lang.System.Logger.Level;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Counts what one profile does, and tells the listeners. */
final class ProfileEvents {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final String profile;
  private final List<BlobpressListener> listeners;
  private final Map<Outcome, LongAdder> outcomes = counters(Outcome.class);
  private final Map<Operation, LongAdder> failures = counters(Operation.class);
  private final LongAdder writtenOriginal = new LongAdder();
  private final LongAdder writtenStored = new LongAdder();
  private final LongAdder reads = new LongAdder();
  private final LongAdder readOriginal = new LongAdder();
  private final LongAdder readStored = new LongAdder();
  private final AtomicBoolean listenerFailed = new AtomicBoolean();

  ProfileEvents(String profile, List<BlobpressListener> listeners) {
    this.profile = profile;
    this.listeners = listeners;
  }

  void encoded(int originalSize, int storedSize, Outcome outcome) {
    requireNonNull(outcomes.get(outcome)).increment();
    writtenOriginal.add(originalSize);
    writtenStored.add(storedSize);
    if (!listeners.isEmpty()) {
      tell(listener -> listener.onEncode(profile, originalSize, storedSize, outcome));
    }
  }

  void decoded(int originalSize, int storedSize) {
    reads.increment();
    readOriginal.add(originalSize);
    readStored.add(storedSize);
    if (!listeners.isEmpty()) {
      tell(listener -> listener.onDecode(profile, originalSize, storedSize));
    }
  }

  void trained(TrainingResult result) {
    LOG.log(
        Level.DEBUG,
        "Training of profile {0}: {1}. {2}",
        profile,
        result.outcome(),
        result.explanation());
    tell(listener -> listener.onTraining(result));
  }

  /** Counts a failure and returns it for throwing. */
  BlobpressException failed(Operation operation, BlobpressException failure) {
    requireNonNull(failures.get(operation)).increment();
    tell(listener -> listener.onFailure(profile, operation, failure));
    return failure;
  }

  /** Counts and logs a failure that has no caller to be thrown to. */
  void failedInBackground(Operation operation, Exception cause) {
    BlobpressException failure =
        cause instanceof BlobpressException known
            ? known
            : cause instanceof Fault fault
                ? BlobpressException.of(fault)
                : cause instanceof SQLException sql
                    ? new DatabaseException(sql)
                    : new BlobpressException(cause.toString(), cause);
    // The message alone: a driver's own exception can quote the dictionary, and so rows.
    LOG.log(
        Level.WARNING,
        "{0} failed, and writes go on: {1}",
        operation == Operation.TRAIN
            ? "Training a dictionary for profile " + profile
            : "Loading the dictionaries",
        failure.getMessage());
    failed(operation, failure);
  }

  ProfileStats snapshot() {
    Map<Outcome, Long> written = sums(outcomes);
    return new ProfileStats(
        new ProfileStats.Traffic(
            written.values().stream().mapToLong(Long::longValue).sum(),
            writtenOriginal.sum(),
            writtenStored.sum()),
        new ProfileStats.Traffic(reads.sum(), readOriginal.sum(), readStored.sum()),
        written,
        sums(failures));
  }

  private void tell(Consumer<BlobpressListener> event) {
    for (BlobpressListener listener : listeners) {
      try {
        event.accept(listener);
      } catch (RuntimeException e) {
        LOG.log(
            listenerFailed.getAndSet(true) ? Level.DEBUG : Level.WARNING,
            "A Blobpress listener failed",
            e);
      }
    }
  }

  private static <E extends Enum<E>> Map<E, LongAdder> counters(Class<E> type) {
    Map<E, LongAdder> counters = new EnumMap<>(type);
    EnumSet.allOf(type).forEach(key -> counters.put(key, new LongAdder()));
    return counters;
  }

  private static <E> Map<E, Long> sums(Map<E, LongAdder> counters) {
    return counters.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().sum()));
  }
}
