package io.blobpress.cli.column;

import io.blobpress.cli.database.Database;
import io.blobpress.column.ColumnJob;
import picocli.CommandLine.Option;

/** How many threads share the rows of a job. */
final class WorkersOption {
  @Option(
      names = "--workers",
      paramLabel = "N",
      description = "Share the rows among so many threads, with a connection each.")
  int workers = 1;

  <J extends ColumnJob<J>> J applyTo(J job, Database open) {
    J shared = job.workers(workers);
    open.addConnections(workers - 1);
    return shared;
  }
}
