package io.blobpress.column;

import io.blobpress.internal.sql.Sql;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test its {@link Events}. */
abstract class EventsFixture {
  TestDatabase db;
  Events events;

  @BeforeEach
  void open(TestDatabase database) {
    db = database;
    events = new Events(database);
  }

  @AfterEach
  void close() {
    events.close();
  }

  /** For MariaDB and MySQL: a derived table whose column {@code seq} counts up from 0. */
  static String sequence(int rows) {
    String root =
        IntStream.range(0, (int) Math.sqrt(rows) + 1)
            .mapToObj(i -> "SELECT " + i + " i")
            .collect(Collectors.joining(" UNION ALL ", "(", ")"));
    return "(SELECT a.i * %1$d + b.i seq FROM %2$s a, %2$s b HAVING seq < %3$d ORDER BY seq) numbers"
        .formatted((int) Math.sqrt(rows) + 1, root, rows);
  }

  /** Runs a statement of MariaDB or MySQL with its times in UTC. */
  void executeInUtc(String sql) {
    try (Connection connection = db.dataSource().getConnection()) {
      Sql.update(connection, "SET time_zone = '+00:00'");
      Sql.update(connection, sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  /** A copy, as another process would receive it. */
  @SuppressWarnings("unchecked")
  static <T extends Serializable> T sent(T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
      out.flush();
      return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  static List<Key> keys(JobReport report) {
    return report.failures().stream().map(RowFailure::key).toList();
  }

  static String message(JobReport report) {
    return report.failures().get(0).error().getMessage().toLowerCase(Locale.ROOT);
  }
}
