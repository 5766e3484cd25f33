package io.blobpress.benchmarks.endurance;

import static io.blobpress.benchmarks.endurance.Application.PROFILE;
import static io.blobpress.benchmarks.endurance.Checks.report;
import static io.blobpress.benchmarks.endurance.Checks.require;

import io.blobpress.Blobpress;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Twenty million operations, some on damaged values, while dictionaries are published and evicted.
 * Resident memory and the live heap must level off. It reads the former from Linux's {@code /proc}.
 */
public final class MemoryRun {
  private static final String USAGE =
      "java -Xms128m -Xmx128m -XX:+AlwaysPreTouch -cp benchmarks.jar "
          + MemoryRun.class.getName()
          + " BIN";

  /** Enough for each fifth to span several automatic trainings, whose buffers come and go. */
  private static final int OPERATIONS = 20_000_000;

  private static final int SAMPLES = 2000;
  private static final int STEPS_PER_SAMPLE = OPERATIONS / SAMPLES / Churn.OPERATIONS;
  private static final int THREADS = 4;
  private static final int MIB = 1024 * 1024;

  /** Half of the writes use the rotating dictionary, and the rest every other native resource. */
  private static final List<String> WRITERS =
      List.of(PROFILE, "automatic", PROFILE, "deflate", PROFILE, "lz4", PROFILE, "gzip");

  private MemoryRun() {}

  /** Takes PostgreSQL's bin folder. */
  public static void main(String[] arguments) throws Exception {
    Path bin = Cluster.binFolder(arguments, USAGE);
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    if (heap.getInit() < heap.getMax()
        || !ManagementFactory.getRuntimeMXBean()
            .getInputArguments()
            .contains("-XX:+AlwaysPreTouch")) {
      System.err.println("A growing heap would look like a leak. Fix its size:\n" + USAGE);
      System.exit(2);
    }
    try (Cluster cluster = Cluster.create(bin)) {
      Application.createTables(cluster);
      try (Application node =
          Application.connect(cluster.url(), THREADS + 1, MemoryRun::configure)) {
        run(node);
      }
    }
  }

  private static void configure(Blobpress.Builder builder) {
    builder
        .dictionaryCacheSize(MIB)
        .profile("automatic", profile -> profile.autoTrain(1000, Duration.ofSeconds(5)))
        .profile("deflate", profile -> profile.codec(Codec.DEFLATE))
        .profile("lz4", profile -> profile.codec(Codec.LZ4))
        .profile("gzip", profile -> profile.write(Format.GZIP));
  }

  private static void run(Application node) throws IOException {
    AtomicInteger kind = new AtomicInteger();
    AtomicLong steps = new AtomicLong();
    // Handed out for each dictionary, so that a slow machine rotates them just as often.
    Semaphore allowed = new Semaphore(0);
    List<Long> resident = new ArrayList<>();
    long middleHeap = 0;
    try (Workers workers = new Workers()) {
      for (int i = 0; i < THREADS; i++) {
        Churn churn = new Churn(node, WRITERS, i);
        workers.repeat(
            () -> {
              if (allowed.tryAcquire()) {
                churn.step(kind.get());
                steps.incrementAndGet();
              } else {
                LockSupport.parkNanos(5_000_000);
              }
            });
      }
      for (int sample = 1; sample <= SAMPLES; sample++) {
        allowed.release(STEPS_PER_SAMPLE);
        node.publish(sample);
        kind.set(sample);
        long goal = (long) STEPS_PER_SAMPLE * sample;
        workers.await("more operations", () -> steps.get() == goal);
        resident.add(residentBytes());
        if (sample == SAMPLES / 2) {
          middleHeap = liveHeap();
        }
      }
    }
    Plateau heap = new Plateau(middleHeap, liveHeap());
    report(
        "%,d operations, %,d of them on damaged values; %d dictionaries published",
        steps.get() * Churn.OPERATIONS,
        steps.get() * Churn.DAMAGED,
        node.press().dictionaries().list().size());
    report(
        "resident MiB, median of each fifth: %s",
        IntStream.range(0, 5).mapToObj(fifth -> Plateau.median(resident, fifth) / MIB).toList());
    report("live heap MiB: %d halfway, %d at the end", heap.middle() / MIB, heap.end() / MIB);
    require(Plateau.of(resident).isLevel(), "resident memory keeps growing");
    require(heap.isLevel(), "the live heap keeps growing");
  }

  /** Called only twice: more collections would hide native memory that waits for one. */
  private static long liveHeap() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  private static long residentBytes() throws IOException {
    return Files.readAllLines(Path.of("/proc/self/status")).stream()
        .filter(line -> line.startsWith("VmRSS:"))
        .map(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024)
        .findFirst()
        .orElseThrow();
  }
}
