package io.blobpress.benchmarks.column;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** The process that {@link RecompressRun} starts and kills. It reports on standard output. */
public final class RecompressJob {
  private static final int BATCHES_PER_MEASUREMENT = 20;

  private long batches;
  private long liveHeap;

  private RecompressJob() {}

  /** Takes the JDBC URL. */
  public static void main(String[] arguments) throws IOException {
    try (HikariDataSource pool = new HikariDataSource()) {
      pool.setJdbcUrl(arguments[0]);
      pool.setMaximumPoolSize(1);
      try (Blobpress press = MixedRows.press(pool)) {
        RecompressJob job = new RecompressJob();
        JobReport report =
            Column.of(press, pool, "events", "payload")
                .recompress()
                .onProgress(job::progress)
                .run();
        if (report.failed() > 0) {
          throw report.failures().get(0).error();
        }
        System.out.println("heap " + job.liveHeap);
        System.out.println("resident " + peakResident());
      }
    }
  }

  private void progress(JobReport report) {
    System.out.println("at " + report.lastKey().orElseThrow());
    if (++batches % BATCHES_PER_MEASUREMENT == 0) {
      System.gc();
      liveHeap =
          Math.max(liveHeap, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
  }

  /** Linux only; 0 elsewhere. */
  private static long peakResident() throws IOException {
    Path status = Path.of("/proc/self/status");
    return !Files.exists(status)
        ? 0
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM:"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024)
            .sum();
  }
}
