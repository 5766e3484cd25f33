package io.blobpress.migrations;

import io.blobpress.column.JobReport;
import io.blobpress.column.RowFailure;
import java.sql.SQLException;
import java.util.Locale;
import javax.sql.DataSource;
import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;

/**
 * A Flyway Java migration that recompresses a column. Extend it, and name the class as Flyway
 * expects, such as {@code V7__Compress_events}.
 *
 * <p>It runs outside Flyway's transaction, because the job commits batch by batch. If the process
 * is killed, the next start goes on where rows are not yet current. If a row fails or the job is
 * not complete, the migration fails with the reason; mend the cause, run Flyway's {@code repair},
 * and migrate again.
 */
public abstract class RecompressMigration extends BaseJavaMigration {
  private static final int KEYS_SHOWN = 10;

  /** Takes the version and the description from the name of the class. */
  protected RecompressMigration() {}

  /**
   * Runs the job, and returns its report.
   *
   * @param database lends out Flyway's own connection, with Flyway's user and default schema, to
   *     one borrower at a time. It serves dictionaries too, and only until this method returns.
   */
  protected abstract JobReport recompress(DataSource database);

  @Override
  public final boolean canExecuteInTransaction() {
    return false;
  }

  @Override
  public final void migrate(Context context) throws SQLException {
    JobReport report;
    try (LentConnection database = new LentConnection(context.getConnection())) {
      report = recompress(database);
    }
    // Of any other exception, Flyway shows only "Migration failed !".
    if (report.failed() > 0) {
      throw new SQLException(
          String.format(
              Locale.ROOT,
              "%,d of %,d rows were left as they are, among them the keys %s; mend them, run Flyway's"
                  + " repair, and migrate again. The first: %s%s",
              report.failed(),
              report.rows(),
              report.failures().stream().limit(KEYS_SHOWN).map(RowFailure::key).toList(),
              report.failures().get(0).error().getMessage(),
              report
                  .incompleteReason()
                  .map(reason -> ". The job is not complete: " + reason)
                  .orElse("")),
          report.failures().get(0).error());
    }
    if (!report.complete()) {
      throw new SQLException(
          report
                  .incompleteReason()
                  .map(reason -> "the recompression is not complete: " + reason + ". Then")
                  .orElse("the recompression was stopped before its end;")
              + " run Flyway's repair, and migrate again");
    }
  }
}
