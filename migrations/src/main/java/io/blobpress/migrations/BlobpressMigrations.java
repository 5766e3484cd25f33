package io.blobpress.migrations;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import java.lang.System.Logger.Level;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Creates and upgrades the library's tables, which hold dictionaries and streams. It has a Flyway
 * history of its own, and may run before or after the application's migrations, on every start and
 * on several nodes at once.
 *
 * <pre>{@code
 * BlobpressMigrations.migrate(dataSource);
 * }</pre>
 *
 * <p>On PostgreSQL and H2 the tables go into the schema {@code blobpress}, and on MariaDB, MySQL
 * and SQLite into the application's database. If the application's own migrations made them,
 * nothing is done. Flyway needs two connections, and {@code flyway-database-postgresql} or {@code
 * flyway-mysql}. Every failure is a {@link BlobpressException}.
 */
public final class BlobpressMigrations {
  private static final String FLYWAY_HISTORY_TABLE = "flyway_schema_history";
  private static final int ATTEMPTS_WITHOUT_LOCK = 10;

  private BlobpressMigrations() {}

  /**
   * Brings the library's tables up to date, and returns how many scripts that took. All schemas of
   * a database share these tables; for a schema for each tenant, use {@link #migrate(DataSource,
   * String)}.
   *
   * @throws BlobpressException if the database is not supported, or the tables cannot be made
   */
  public static int migrate(DataSource database) {
    return run(database, null, FLYWAY_HISTORY_TABLE);
  }

  /**
   * Like {@link #migrate(DataSource)}, in a schema of the caller's choice, which is created if it
   * is missing. Unless it is the default schema, give the same one to {@link
   * Blobpress.Builder#dictionaries(DataSource, String)}.
   *
   * @throws BlobpressException if the database is not supported, or the tables cannot be made
   */
  public static int migrate(DataSource database, String schema) {
    return run(database, requireNonNull(schema, "schema"), FLYWAY_HISTORY_TABLE);
  }

  /**
   * Like {@link #migrate(DataSource)}, on the database of the application's Flyway. Use this on
   * MariaDB or MySQL if that Flyway has renamed its history table. The application's migrations are
   * not run.
   *
   * @throws BlobpressException if the database is not supported, or the tables cannot be made
   */
  public static int migrateBeside(Configuration application) {
    return run(
        requireNonNull(application.getDataSource(), "the Flyway configuration has no data source"),
        null,
        application.getTable());
  }

  /**
   * Returns the statements that create the library's tables on this kind of database, for the
   * application's own migrations. They name no schema. The database is not changed.
   *
   * @throws DatabaseException if the database cannot be reached, or is not supported
   */
  public static String sql(DataSource database) {
    try (Connection connection = database.getConnection()) {
      return Scripts.of(Dialect.of(connection)).all().stream()
          .map(script -> "-- " + script.name() + "\n" + script.sql())
          .collect(Collectors.joining("\n"));
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  private static int run(DataSource database, @Nullable String schema, String applicationHistory) {
    return run(database, schema, applicationHistory, ATTEMPTS_WITHOUT_LOCK);
  }

  private static int run(
      DataSource database, @Nullable String schema, String applicationHistory, int attempts) {
    Placement placement;
    try (Connection connection = database.getConnection()) {
      placement = Placement.find(connection, schema);
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
    if (placement.managedByApplication()) {
      return 0;
    }
    if (placement.hidden().isPresent()) {
      System.getLogger("io.blobpress")
          .log(
              Level.WARNING,
              "With tables of its own, the schema {0} no longer finds the dictionaries and streams in {1}. If it has used them, import those dictionaries and copy its streams.",
              placement.schema(),
              placement.hidden().get());
    }
    try {
      if (placement.inEmptyApplicationSchema()) {
        // Finding tables but no history, the application's Flyway would fail, or baseline and skip
        // its V1. An empty history tells it that none of its migrations has run.
        flyway(database, placement, Scripts.NONE)
            .table(applicationHistory)
            .ignoreMigrationPatterns("*:*")
            .load()
            .migrate();
      }
      return flyway(database, placement, Scripts.of(placement.dialect()))
          .table(Placement.HISTORY_TABLE)
          .group(placement.dialect().hasOneWriter())
          .baselineOnMigrate(true)
          .baselineVersion("0")
          .load()
          .migrate()
          .migrationsExecuted;
    } catch (FlywayException e) {
      // With one writer Flyway takes no lock, and the node that loses a race is rolled back.
      if (placement.dialect().hasOneWriter() && attempts > 1) {
        LockSupport.parkNanos(MILLISECONDS.toNanos(ThreadLocalRandom.current().nextLong(200)));
        return run(database, schema, applicationHistory, attempts - 1);
      }
      throw new BlobpressException(explain(e, placement), e);
    }
  }

  private static FluentConfiguration flyway(
      DataSource database, Placement placement, Scripts scripts) {
    return Flyway.configure()
        .dataSource(database)
        .schemas(placement.schema())
        .resourceProvider(new FlywayScripts(scripts))
        .javaMigrationClassProvider(List::of)
        .skipDefaultCallbacks(true)
        .placeholderReplacement(false);
  }

  private static String explain(FlywayException failure, Placement placement) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SQLException sql) {
        return "cannot create the library's tables in %s: %s; migrate as a user that may create them, or add their SQL to the application's own migrations"
            .formatted(placement.schema(), Sql.summary(sql));
      }
    }
    String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    return "Flyway cannot migrate the library's tables: "
        + reason
        + (reason.contains("Unsupported Database")
            ? "; add flyway-database-postgresql or flyway-mysql to the dependencies"
            : "");
  }
}
