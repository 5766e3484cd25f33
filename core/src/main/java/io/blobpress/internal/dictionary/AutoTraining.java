package io.blobpress.internal.dictionary;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Watches one profile's writes and asks for a training when there is no dictionary, when the ratio
 * has drifted, or when far more samples are at hand than the dictionary was made from.
 */
public final class AutoTraining {
  /**
   * Trains and publishes. It reports its own failures, and throws none. The origin is null where
   * the tables had not been found when the samples were taken.
   */
  public interface Task {
    void train(List<byte[]> samples, long totalBytes, @Nullable Place origin);
  }

  /**
   * When to look, and how often to train at most.
   *
   * @param window the writes between two checks, and so the fewest before the first training
   * @param minInterval the least time between trainings, on this node and after another's
   *     publishing
   */
  public record Policy(int window, Duration minInterval) {}

  private static final double DRIFT = 0.8;
  private static final int OUTGROWN = 4;

  /** Once the samples are full, only one write in this many is copied. */
  private static final int SAMPLE_ONE_IN = 16;

  private final Policy policy;
  private final ProfileDictionary profile;
  private final Task task;
  private final ExecutorService thread;

  private final ReentrantLock lock = new ReentrantLock();
  private final Deque<byte[]> recent = new ArrayDeque<>();
  private @Nullable Place origin;
  private long recentBytes;
  private long recentCost;
  private long bytesSinceTraining;
  private long recentBytesAtAttempt;
  private long bytesSeen;
  private long bytesSeenAtAttempt;
  private @Nullable Instant lastAttempt;
  private boolean drifted;
  private volatile boolean training;

  private @Nullable String windowDictionary;
  private int windowValues;
  private long windowOriginal;
  private long windowStored;

  public AutoTraining(Policy policy, ProfileDictionary profile, Task task, ExecutorService thread) {
    this.policy = policy;
    this.profile = profile;
    this.task = task;
    this.thread = thread;
  }

  /** The one thread that all profiles train on. It starts with the first training. */
  public static ExecutorService newThread() {
    return Executors.newSingleThreadExecutor(Threads.daemons("blobpress-training"));
  }

  /** Interrupts a training between two candidates, and waits for that. */
  public static void stop(ExecutorService thread) {
    thread.shutdownNow();
    Threads.stop(thread);
  }

  /** Notes a write. It never waits: while another thread is here, the write goes unobserved. */
  public void observe(byte[] original, int storedSize, @Nullable Place from) {
    if (thread.isShutdown() || !lock.tryLock()) {
      return;
    }
    try {
      if (from != null && origin != null && !from.continues(origin)) {
        dropSamples();
      }
      origin = from;
      keep(original);
      windowOriginal += original.length;
      windowStored += storedSize;
      if (++windowValues >= policy.window()) {
        check();
        windowValues = 0;
        windowOriginal = 0;
        windowStored = 0;
      }
    } finally {
      lock.unlock();
    }
  }

  private void keep(byte[] original) {
    int length = Math.min(original.length, Reservoir.MAX_SAMPLE);
    bytesSinceTraining += length;
    bytesSeen += length;
    boolean full = recentCost > Reservoir.MAX_BYTES - Reservoir.MAX_SAMPLE;
    if (full && ThreadLocalRandom.current().nextInt(SAMPLE_ONE_IN) != 0) {
      return;
    }
    recent.add(Arrays.copyOf(original, length));
    recentBytes += length;
    recentCost += length + Reservoir.OVERHEAD;
    while (recentCost > Reservoir.MAX_BYTES) {
      int dropped = recent.remove().length;
      recentBytes -= dropped;
      recentCost -= dropped + Reservoir.OVERHEAD;
    }
  }

  private void check() {
    if (training || profile.awaitsNext()) {
      return;
    }
    ActiveDictionary current = profile.inUse();
    // A profile that makes do with zstd tries for its model again as the data grows.
    boolean wantsModel = profile.active() == null && bytesSeen > OUTGROWN * bytesSeenAtAttempt;
    if (current != null && !isDue(current.dictionary().entry()) && !wantsModel) {
      return;
    }
    Instant now = Instant.now();
    if (isRecent(lastAttempt, now) || (current != null && isRecent(current.since(), now))) {
      return;
    }
    List<byte[]> samples = List.copyOf(recent);
    long totalBytes = bytesSinceTraining;
    Place from = origin;
    lastAttempt = now;
    bytesSeenAtAttempt = bytesSeen;
    recentBytesAtAttempt = recentBytes;
    training = true;
    try {
      thread.execute(
          () -> {
            try {
              task.train(samples, totalBytes, from);
            } finally {
              training = false;
            }
          });
    } catch (RejectedExecutionException closed) {
      recent.clear();
    }
  }

  private void dropSamples() {
    recent.clear();
    recentBytes = 0;
    recentCost = 0;
    recentBytesAtAttempt = 0;
  }

  private boolean isRecent(@Nullable Instant event, Instant now) {
    return event != null && Duration.between(event, now).compareTo(policy.minInterval()) < 0;
  }

  private boolean isDue(Entry dictionary) {
    if (!dictionary.id().equals(windowDictionary)) {
      // Part of this window was written with another dictionary, so its ratio says nothing.
      windowDictionary = dictionary.id();
      bytesSinceTraining = recentBytes;
      drifted = false;
      return false;
    }
    boolean wasDrifted = drifted;
    drifted = windowOriginal < windowStored * dictionary.ratio() * DRIFT;
    if (drifted && !wasDrifted) {
      // Start over, so that the next dictionary is made from the new kind of rows.
      dropSamples();
      return false;
    }
    return drifted
        || recentBytes > OUTGROWN * Math.max(dictionary.sampleBytes(), recentBytesAtAttempt);
  }
}
