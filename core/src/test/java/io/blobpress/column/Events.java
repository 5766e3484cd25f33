package io.blobpress.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Format;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Transaction;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import javax.sql.DataSource;

/** The table {@code events (id, payload)} that most tests here work on, and a press to read it. */
final class Events implements AutoCloseable {
  final TestDatabase db;
  final Blobpress press;

  Events(TestDatabase db) {
    this.db = db;
    db.createLibraryTables();
    press =
        Blobpress.builder()
            .dictionaries(db.dataSource())
            .defaults(profile -> profile.read(Format.PLAIN, Format.GZIP, Format.ZLIB))
            .build();
  }

  static byte[] order(long id) {
    return Samples.order(id).getBytes(UTF_8);
  }

  /** A gzip value that lost its end. */
  byte[] cut(long id) {
    return Arrays.copyOf(writing(Format.GZIP).encode(order(id)), 60);
  }

  Profile writing(Format format) {
    return press.profile("events").with(profile -> profile.write(format));
  }

  /** Creates the table with plain orders under the keys 1 to {@code rows}. */
  Column create(int rows) {
    return create("$BINARY", rows, Events::order);
  }

  Column create(String type, int rows, IntFunction<Object> value) {
    db.execute("CREATE TABLE events (id BIGINT PRIMARY KEY, payload " + type + ")");
    insert("INSERT INTO events VALUES (?, ?)", rows, id -> new Object[] {id, value.apply(id)});
    return column();
  }

  Column column() {
    return Column.of(press, db.dataSource(), "events", "payload");
  }

  /** The column through connections that call {@code hook} before they prepare a statement. */
  Column watched(Consumer<String> hook) {
    DataSource watched =
        proxy(
            DataSource.class,
            (pool, borrow, none) -> {
              Connection connection = db.dataSource().getConnection();
              return proxy(
                  Connection.class,
                  (self, method, arguments) -> {
                    if (method.getName().equals("prepareStatement")) {
                      hook.accept((String) arguments[0]);
                    }
                    try {
                      return method.invoke(connection, arguments);
                    } catch (InvocationTargetException e) {
                      throw e.getCause();
                    }
                  });
            });
    return Column.of(press, watched, "events", "payload");
  }

  /** Runs {@code write} once: after the job has read its first batch, and before it locks it. */
  Column racedBy(Runnable write) {
    AtomicBoolean first = new AtomicBoolean(true);
    return watched(
        sql -> {
          if (sql.matches("(?s).*SKIP LOCKED|DELETE FROM .*events.* WHERE 0")
              && first.getAndSet(false)) {
            write.run();
          }
        });
  }

  static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(Events.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  void insert(String sql, int rows, IntFunction<Object[]> values) {
    try {
      Transaction.run(
          db.dataSource(),
          connection -> {
            try (PreparedStatement insert = connection.prepareStatement(sql)) {
              for (int id = 1; id <= rows; id++) {
                Sql.bind(insert, values.apply(id));
                insert.addBatch();
              }
              return insert.executeBatch();
            }
          });
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  byte[] stored(long id) {
    return (byte[]) db.query("SELECT payload FROM events WHERE id = ?", id).get(0);
  }

  void store(long id, byte[] stored) {
    db.execute("UPDATE events SET payload = ? WHERE id = ?", stored, id);
  }

  /** The original of a row that must be an envelope. */
  byte[] unsealed(long id) {
    return press.profile("events").with(profile -> profile.read()).decode(stored(id));
  }

  @Override
  public void close() {
    press.close();
  }
}
