package io.blobpress.stream;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;

/**
 * Keeps named streams of any size as rows of compressed chunks. A write is all or nothing, every
 * chunk is checked when it is read, and memory does not grow with the stream.
 *
 * <pre>{@code
 * StreamStore streams = StreamStore.create(press, dataSource);
 * streams.writer("exports/orders").contentType("text/csv").write(file);
 * StoredStream stream = streams.get("exports/orders");
 * try (InputStream in = stream.newInputStream()) {
 *   Files.copy(in, copy);
 * }
 * }</pre>
 *
 * <p>A store is immutable and needs no closing. On a {@code DataSource} it is thread-safe: create
 * one and keep it. A name has 1 to 512 characters, none a control character, and is compared
 * exactly; any other is an {@link IllegalArgumentException}.
 *
 * <p>Failures are {@link BlobpressException}s. The methods of {@code java.io} and {@code java.nio}
 * types throw an {@code IOException} instead, with that exception as its cause.
 */
public final class StreamStore {
  private final StoreContext context;

  private StreamStore(StoreContext context) {
    this.context = context;
  }

  /**
   * Returns a store that runs its own transactions. A write holds one connection until it ends, and
   * a reader holds none between fetches.
   */
  public static StreamStore create(Blobpress press, DataSource database) {
    return create(press, new Connections.Pooled(requireNonNull(database, "database")));
  }

  /** Returns a store that works on one connection, as {@link #on} describes. */
  public static StreamStore create(Blobpress press, Connection connection) {
    return create(press, new Connections.Lent(requireNonNull(connection, "connection")));
  }

  private static StreamStore create(Blobpress press, Connections connections) {
    return new StreamStore(
        new StoreContext(
            connections,
            new StreamTableCache(press, null),
            new ChunkCodec(requireNonNull(press, "press"), Blobpress.DEFAULT_PROFILE),
            ChunkPipeline.newAllowance()));
  }

  /**
   * Returns this store on the caller's connection, such as Jdbi's {@code handle.getConnection()}.
   * Writes join its open transaction, and one that fails is rolled back to a savepoint. In
   * auto-commit mode each write is a transaction. The store never closes the connection, and what
   * it returns can be read only while the connection is open.
   */
  public StreamStore on(Connection connection) {
    return new StreamStore(
        context.with(new Connections.Lent(requireNonNull(connection, "connection"))));
  }

  /**
   * Returns this store with the codec, level, serializer and statistics of a profile other than the
   * default one. Chunks are envelopes without a dictionary, whatever else the profile writes.
   */
  public StreamStore withProfile(String profile) {
    return new StreamStore(context.with(context.codec().withProfile(profile)));
  }

  /**
   * Returns this store with its tables in the given schema. Otherwise they are sought on each
   * connection as plain SQL would, and then in the schema {@code blobpress}. There, a stream that
   * was written from one default schema is refused to another, unless one of them is {@code
   * public}; naming the schema here shares all its streams.
   */
  public StreamStore withSchema(String schema) {
    Identifier.of(schema);
    return new StreamStore(context.with(context.tables().in(schema)));
  }

  /**
   * Returns a writer that creates or replaces a stream. This call writes nothing.
   *
   * @throws IllegalArgumentException if the name is invalid
   */
  public StreamWriter writer(String name) {
    return new StreamWriter(context, Label.of(name));
  }

  /**
   * Returns a stream as it is now, without touching a chunk.
   *
   * @throws NoSuchStreamException if there is none of this name
   * @throws DatabaseException if the database fails, or lacks the library's tables
   */
  public StoredStream get(String name) {
    return find(name).orElseThrow(() -> new NoSuchStreamException(name));
  }

  /**
   * Like {@link #get}, but returns nothing if there is no stream of this name.
   *
   * @throws DatabaseException if the database fails, or lacks the library's tables
   */
  public Optional<StoredStream> find(String name) {
    Label label = Label.of(name);
    try {
      return context
          .connections()
          .read(
              connection -> {
                StreamTables tables = context.tables().find(connection);
                return tables
                    .find(connection, name)
                    .map(tables.tenant()::check)
                    .map(row -> new StoredStream(context, tables, row));
              });
    } catch (SQLException e) {
      throw label.failure(e);
    }
  }

  /**
   * Returns the streams whose names start with {@code prefix}, which may be empty, in the order of
   * their names. They are fetched a page at a time; the result holds no connection and needs no
   * closing.
   */
  public Stream<StoredStream> list(String prefix) {
    if (!prefix.isEmpty()) {
      Label.of(prefix);
    }
    return new Listing(context).streams(prefix);
  }

  /**
   * Deletes a stream, even a damaged one, and returns whether there was one.
   *
   * @throws DatabaseException if the database fails, or lacks the library's tables
   */
  public boolean delete(String name) {
    Label label = Label.of(name);
    try (Transaction transaction = context.connections().begin()) {
      Connection connection = transaction.connection();
      boolean existed = context.tables().findForWriting(connection).delete(connection, name);
      transaction.commit();
      return existed;
    } catch (SQLException e) {
      throw label.failure(e);
    }
  }
}
