package io.blobpress.cli.database;

import com.zaxxer.hikari.HikariDataSource;
import io.blobpress.Blobpress;
import io.blobpress.DatabaseException;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** An open database, and the library set up to keep its dictionaries there. */
public final class Database implements AutoCloseable {
  /** The most that a command may do to the database. */
  public enum Access {
    READ,
    WRITE,
    /** Also create it, if it is an H2 or SQLite file. */
    CREATE
  }

  private static final String NO_SUCH_TABLE = "42S02";

  private final HikariDataSource pool;
  private @Nullable Blobpress press;

  Database(HikariDataSource pool) {
    this.pool = pool;
  }

  public DataSource dataSource() {
    return pool;
  }

  /** Lets the pool grow by so many connections. */
  public void addConnections(int count) {
    pool.setMaximumPoolSize(pool.getMaximumPoolSize() + count);
  }

  /** Loads the dictionaries when first called. It is no error if their tables are missing. */
  public Blobpress press() {
    if (press == null) {
      press = Blobpress.builder().dictionaries(pool).build();
    }
    return press;
  }

  /** Fails if the dictionary tables exist but cannot be read. {@link #press} would only warn. */
  public void requireDictionariesLoaded() {
    try {
      press().dictionaries().refresh();
    } catch (DatabaseException e) {
      if (!NO_SUCH_TABLE.equals(e.getCause().getSQLState())) {
        throw e;
      }
    }
  }

  @Override
  public void close() {
    if (press != null) {
      press.close();
    }
    pool.close();
  }
}
