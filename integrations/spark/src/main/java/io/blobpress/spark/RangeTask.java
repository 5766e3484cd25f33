package io.blobpress.spark;

import io.blobpress.column.Column;
import io.blobpress.column.ColumnJob;
import io.blobpress.column.JobReport;
import io.blobpress.column.KeyRange;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.function.Function;

/**
 * Runs a job on the range with a given index. It takes a number and gives bytes, so that it does
 * not matter which serializer Spark has for data.
 */
record RangeTask(ColumnAddress address, Jobs jobs, List<KeyRange> ranges)
    implements Function<Integer, byte[]> {

  /** Makes the job of a column. */
  interface Jobs extends Serializable {
    ColumnJob<?> of(Column column);
  }

  @Override
  public byte[] call(Integer index) throws IOException {
    JobReport report = address.open(column -> run(jobs.of(column).range(ranges.get(index))));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(report);
    }
    return bytes.toByteArray();
  }

  /** Spark kills a task by a flag, and by default does not interrupt it. */
  private static JobReport run(ColumnJob<?> job) {
    TaskContext task = TaskContext.get();
    return job.onProgress(
            sofar -> {
              if (task.isInterrupted()) {
                throw new TaskKilledException("stopped between two batches");
              }
            })
        .run();
  }

  static JobReport reportOf(byte[] result) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(result))) {
      return (JobReport) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(
          "cannot read the report of a task; give the driver and the executors the same jars", e);
    }
  }
}
