package io.blobpress.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.SequenceInputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;

class StreamAtomicityTest extends StoreFixture {
  private static final byte[] OLD = text(2 * CHUNK + 1, 1);

  /** Longer than what can be in flight, so that chunks have reached the database. */
  private static final byte[] NEW = text(40 * CHUNK, 2);

  @BeforeEach
  void writeOld() throws IOException {
    write("a", OLD);
  }

  @DatabaseTest
  void write_sourceFails_keepsTheOldContentAndThrowsThatFailure() throws IOException {
    IOException reset = new IOException("connection reset");
    InputStream failing =
        new InputStream() {
          @Override
          public int read() throws IOException {
            throw reset;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            throw reset;
          }
        };

    assertThatThrownBy(
            () ->
                store
                    .writer("a")
                    .write(new SequenceInputStream(new ByteArrayInputStream(NEW), failing)))
        .isSameAs(reset);

    assertOnlyOld();
  }

  @DatabaseTest
  void write_codeThrowsInsideTryWithResources_publishesNothing() throws IOException {
    SQLException own = new SQLException("the export query failed");

    assertThatThrownBy(
            () ->
                store
                    .writer("a")
                    .write(
                        out -> {
                          try (out) {
                            out.write(NEW);
                            throw own;
                          }
                        }))
        .isSameAs(own);
    assertThatThrownBy(
            () ->
                store
                    .writer("new")
                    .write(
                        out -> {
                          out.write(NEW);
                          throw new StackOverflowError();
                        }))
        .isInstanceOf(StackOverflowError.class);

    assertOnlyOld();
  }

  @DatabaseTest
  void begin_closedWithoutCommit_publishesNothing() throws IOException {
    StreamUpload upload = store.writer("a").begin();
    try (upload;
        OutputStream out = upload.output()) {
      out.write(NEW);
      assertOnlyOld();
    }

    assertThatThrownBy(upload::commit).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(() -> upload.output().write(1)).isInstanceOf(IOException.class);
    assertOnlyOld();
  }

  @DatabaseTest
  void commit_afterAWrapperClosedTheOutput_publishes() throws IOException {
    try (StreamUpload upload = store.writer("a").begin()) {
      try (OutputStream gzip = new GZIPOutputStream(upload.output())) {
        gzip.write(NEW);
      }
      upload.commit();
    }

    assertThat(new GZIPInputStream(store.get("a").newInputStream()).readAllBytes()).isEqualTo(NEW);
  }

  @DatabaseTest
  void write_databaseRefusesAChunk_failsEvenIfTheCodeSwallowsIt() throws IOException {
    database.addCheck("blobpress_stream_chunks", "chunk_index <> 5");

    assertThatThrownBy(() -> write("a", NEW))
        .isInstanceOf(DatabaseException.class)
        .hasMessageStartingWith("stream 'a': ");
    assertThatThrownBy(
            () ->
                store
                    .writer("a")
                    .write(out -> new PrintStream(out, false, UTF_8).write(NEW, 0, NEW.length)))
        .isInstanceOf(DatabaseException.class);
    try (Connection connection = inTransaction()) {
      assertThatThrownBy(() -> store.on(connection).writer("a").write(out -> out.write(NEW)))
          .isInstanceOf(DatabaseException.class);
      assertThat(read(store.on(connection).get("a"))).isEqualTo(OLD);
      connection.commit();
    } catch (SQLException e) {
      throw new AssertionError("the caller's transaction must stay usable", e);
    }

    assertOnlyOld();
  }

  @DatabaseTest(Engine.H2)
  void write_bytesAfterCloseAreSwallowed_publishesNothing() throws IOException {
    assertThatThrownBy(
            () ->
                store
                    .writer("a")
                    .write(
                        out -> {
                          out.write(NEW);
                          out.close();
                          new PrintStream(out, false, UTF_8).print("the rest");
                        }))
        .hasMessageContaining("after the stream was closed");

    assertOnlyOld();
  }

  @DatabaseTest
  void write_interrupted_stopsAndKeepsTheFlag() throws IOException {
    Throwable failure =
        catchThrowable(
            () ->
                store
                    .writer("a")
                    .write(
                        out -> {
                          out.write(NEW);
                          Thread.currentThread().interrupt();
                          out.write(NEW);
                        }));

    assertThat(Thread.interrupted()).isTrue();
    assertThat(failure).isInstanceOf(BlobpressException.class).hasMessageContaining("interrupted");
    assertOnlyOld();
  }

  @DatabaseTest
  void on_openTransaction_commitsAndRollsBackWithIt() throws Exception {
    try (Connection connection = inTransaction()) {
      StreamStore joined = StreamStore.create(press, connection);
      joined.writer("b").write(out -> out.write(NEW));
      joined.delete("a");
      assertThat(read(joined.get("b"))).isEqualTo(NEW);
      assertOnlyOld();
      connection.rollback();
      assertOnlyOld();

      joined.writer("a").write(out -> out.write(NEW));
      connection.commit();
    }

    assertThat(read("a")).isEqualTo(NEW);
  }

  @DatabaseTest
  void on_failedWriteAndThenTheCallerCommits_keepsOnlyTheCallersWork() throws Exception {
    database.execute("CREATE TABLE work (id INT)");
    try (Connection connection = inTransaction();
        Statement statement = connection.createStatement()) {
      statement.execute("INSERT INTO work VALUES (1)");
      assertThatThrownBy(
              () ->
                  store
                      .on(connection)
                      .writer("a")
                      .write(
                          out -> {
                            out.write(NEW);
                            throw new IOException("gone");
                          }))
          .hasMessage("gone")
          .hasNoSuppressedExceptions();
      statement.execute("INSERT INTO work VALUES (2)");
      connection.commit();
    }

    assertThat(database.query("SELECT id FROM work")).containsExactlyInAnyOrder(1, 2);
    assertOnlyOld();
  }

  @DatabaseTest
  void on_autoCommit_isAllOrNothingAndRestoresTheConnection() throws Exception {
    try (Connection connection = database.dataSource().getConnection()) {
      connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
      StreamWriter writer = store.on(connection).writer("a");
      assertThatThrownBy(
              () ->
                  writer.write(
                      out -> {
                        out.write(NEW);
                        throw new IOException("gone");
                      }))
          .hasMessage("gone");
      assertOnlyOld();

      writer.write(out -> out.write(NEW));

      assertThat(read("a")).isEqualTo(NEW);
      assertThat(connection.getAutoCommit()).isTrue();
      assertThat(connection.getTransactionIsolation())
          .isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
      assertThatThrownBy(writer::begin)
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("write(out -> ...)");
    }
  }

  @DatabaseTest
  void on_codeEndsTheTransactionMidway_leavesNothingPartial() throws Exception {
    for (boolean autoCommit : new boolean[] {true, false}) {
      try (Connection connection = database.dataSource().getConnection()) {
        connection.setAutoCommit(autoCommit);
        StreamWriter writer = store.on(connection).writer("a");
        List<StreamContent<SQLException>> misuses =
            List.of(
                out -> {
                  out.write(NEW);
                  connection.rollback();
                  out.write(NEW);
                },
                out -> {
                  out.write(NEW);
                  connection.commit();
                  throw new IOException("gone");
                });
        for (StreamContent<SQLException> misuse : misuses) {
          assertThatThrownBy(() -> writer.write(misuse))
              .hasMessageFindingMatch("gone|do not commit or roll back");
          if (!autoCommit) {
            connection.commit();
          }
          assertOnlyOld();
        }

        store
            .on(connection)
            .writer("whole")
            .write(
                out -> {
                  out.write(NEW);
                  connection.commit();
                });
        connection.setAutoCommit(true);
        assertThat(read("whole")).isEqualTo(NEW);
        store.delete("whole");
      }
    }
  }

  private Connection inTransaction() throws SQLException {
    Connection connection = database.dataSource().getConnection();
    connection.setAutoCommit(false);
    return connection;
  }

  private void assertOnlyOld() throws IOException {
    assertThat(store.list("").map(StoredStream::name)).containsExactly("a");
    assertThat(read("a")).isEqualTo(OLD);
    assertThat(chunkRows()).isEqualTo(3);
  }
}
