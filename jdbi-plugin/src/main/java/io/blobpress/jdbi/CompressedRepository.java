package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CompressedType;
import io.blobpress.DatabaseException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.TableColumn;
import java.lang.reflect.Type;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.generic.GenericType;
import org.jdbi.v3.core.mapper.ColumnMappers;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to the key column and one compressed column of any table, on H2, PostgreSQL and
 * MariaDB. It is immutable and thread-safe, and needs no plugin.
 *
 * <p>A call inside a callback of its {@link Jdbi}, such as {@code useTransaction}, joins that
 * handle and its transaction; {@link #on} names another handle. Any other call commits by itself.
 * Like Jdbi, it takes a connection whose auto-commit is off to be in a transaction that the caller
 * ends.
 *
 * <p>Keys and values are never null, and a row whose value is SQL NULL counts as having none. A
 * value that fails is a {@link BlobpressException} that names its key; a statement that fails is
 * Jdbi's exception.
 *
 * @param <K> the key's type: {@code Long}, {@code String}, {@code UUID}, or another that Jdbi binds
 *     and maps
 * @param <V> the value's type
 */
public final class CompressedRepository<K, V> {
  private static final int BATCH_ROWS = 1000;
  private static final int BATCH_BYTES = 4 * 1024 * 1024;
  private static final int LOCK_ATTEMPTS = 10;

  private final Jdbi jdbi;
  private final @Nullable Handle boundHandle;
  private final Rows<K> rows;
  private final CompressedType<V> type;

  private CompressedRepository(
      Jdbi jdbi, @Nullable Handle boundHandle, Rows<K> rows, CompressedType<V> type) {
    this.jdbi = jdbi;
    this.boundHandle = boundHandle;
    this.rows = rows;
    this.type = type;
  }

  /** Starts a repository of objects, {@code String}, {@code byte[]} or {@code ByteBuffer}. */
  public static <K, V> Builder<K, V> builder(Class<K> keyType, Class<V> valueType) {
    return new Builder<>(keyType, valueType);
  }

  /** Starts a repository of a generic type. */
  public static <K, V> Builder<K, V> builder(Class<K> keyType, GenericType<V> valueType) {
    return new Builder<>(keyType, valueType.getType());
  }

  /** Returns this repository on one handle, and so in that handle's transaction. */
  public CompressedRepository<K, V> on(Handle handle) {
    return new CompressedRepository<>(jdbi, requireNonNull(handle, "handle"), rows, type);
  }

  /** Inserts a row. The database refuses it if the key is taken. */
  public void insert(K key, V value) {
    byte[] stored = encode(key, value);
    use(handle -> rows.insert(handle, key, stored));
  }

  /** Inserts a row or replaces its value, atomically. Its other columns are left as they are. */
  public void put(K key, V value) {
    Rows.Row<K> row = new Rows.Row<>(key, encode(key, value));
    use(handle -> rows.upsert(handle, List.of(row)));
  }

  /** Puts every entry, in batches and in one transaction. */
  public void putAll(Map<K, ? extends V> values) {
    List<Map.Entry<K, ? extends V>> entries = new ArrayList<>(values.entrySet());
    if (!entries.isEmpty() && entries.get(0).getKey() instanceof Comparable) {
      // Callers that lock in one order cannot deadlock.
      entries.sort(Comparator.comparing(Map.Entry::getKey, CompressedRepository::compare));
    }
    inTransaction(
        handle -> {
          List<Rows.Row<K>> batch = new ArrayList<>();
          long bytes = 0;
          for (Map.Entry<K, ? extends V> entry : entries) {
            byte[] stored = encode(entry.getKey(), entry.getValue());
            if (batch.size() == BATCH_ROWS || bytes + stored.length > BATCH_BYTES) {
              rows.upsert(handle, batch);
              batch.clear();
              bytes = 0;
            }
            batch.add(new Rows.Row<>(entry.getKey(), stored));
            bytes += stored.length;
          }
          rows.upsert(handle, batch);
          return entries;
        });
  }

  /** Returns a key's value. */
  public Optional<V> find(K key) {
    return with(handle -> rows.find(handle, key).map(stored -> decode(handle, key, stored)));
  }

  /** Returns the values of those keys that have one, under the keys as the table spells them. */
  public Map<K, V> findAll(Collection<K> keys) {
    Map<K, V> found = new LinkedHashMap<>();
    use(
        handle ->
            rows.findAll(
                handle, List.copyOf(keys), row -> found.put(row.key(), decode(handle, row))));
    return found;
  }

  /**
   * Returns the bytes in a key's column, untouched and unchecked: for example to send a gzip row as
   * {@code Content-Encoding: gzip}. {@link Blobpress#inspect} tells their format.
   */
  public Optional<byte[]> findStored(K key) {
    return with(handle -> rows.find(handle, key));
  }

  /** Returns the sizes of a key's value, without fetching more than its header. */
  public Optional<StoredSize> size(K key) {
    return with(handle -> rows.size(handle, key));
  }

  /**
   * Replaces a key's value with {@code change} of it, with the row locked meanwhile, and returns
   * the new value; or nothing, if the key has no value.
   */
  public Optional<V> update(K key, UnaryOperator<V> change) {
    return inTransaction(
        handle ->
            rows.lock(handle, key)
                .map(Rows.Row::stored)
                .map(stored -> replace(handle, key, decode(handle, key, stored), change)));
  }

  /**
   * Like {@link #update(Object, UnaryOperator)}, but a key without a value is given {@code change}
   * of {@code initial}.
   */
  public V update(K key, V initial, UnaryOperator<V> change) {
    requireNonNull(initial, "initial");
    return inTransaction(
        handle -> {
          // On MariaDB, locking a missing row takes a gap lock, on which two inserters deadlock.
          boolean exists = rows.exists(handle, key);
          for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
            if (!exists) {
              rows.insertIfAbsent(handle, key, encode(key, initial));
            }
            Optional<Rows.Row<K>> row = rows.lock(handle, key);
            if (row.isPresent()) {
              return replace(
                  handle,
                  key,
                  row.get().stored() == null ? initial : decode(handle, row.get()),
                  change);
            }
            exists = false;
          }
          throw new BlobpressException(
                  "the row can be neither inserted nor seen; try again in a new transaction", null)
              .at(rows.locate(key));
        });
  }

  /** Deletes a row, and returns whether there was one. */
  public boolean delete(K key) {
    return with(handle -> rows.delete(handle, key));
  }

  /** Returns the number of rows that have a value. */
  public long count() {
    return with(rows::count);
  }

  /**
   * Gives {@code reader} every key and value in key order, in bounded memory, and returns its
   * result. The stream ends with the call. Rows are fetched a page at a time, so {@code reader} may
   * write to the table; outside a snapshot transaction, later pages show later changes.
   */
  public <R extends @Nullable Object> R scan(Function<Stream<Map.Entry<K, V>>, R> reader) {
    return with(
        handle ->
            reader.apply(rows.scan(handle).map(row -> Map.entry(row.key(), decode(handle, row)))));
  }

  /** Calls {@code action} for every row that {@link #scan} gives. */
  public void forEach(BiConsumer<? super K, ? super V> action) {
    use(handle -> rows.scan(handle).forEach(row -> action.accept(row.key(), decode(handle, row))));
  }

  private V replace(Handle handle, K key, V old, UnaryOperator<V> change) {
    V value = requireNonNull(change.apply(old), "change returned null; use delete to remove a row");
    rows.update(handle, key, encode(key, value));
    return value;
  }

  private byte[] encode(K key, V value) {
    requireNonNull(key, "key");
    requireNonNull(value, "value is null; use delete to remove a row");
    try {
      return type.encode(value);
    } catch (BlobpressException e) {
      throw e.at(rows.locate(key));
    }
  }

  private V decode(Handle handle, Rows.Row<K> row) {
    return decode(handle, row.key(), requireNonNull(row.stored()));
  }

  private V decode(Handle handle, K key, byte[] stored) {
    try {
      return type.decode(stored, handle.getConnection());
    } catch (BlobpressException e) {
      throw e.at(rows.locate(key));
    }
  }

  @SuppressWarnings("unchecked")
  private static int compare(Object first, Object second) {
    return ((Comparable<Object>) first).compareTo(second);
  }

  private <R> R with(Function<Handle, R> work) {
    return boundHandle != null ? work.apply(boundHandle) : jdbi.withHandle(work::apply);
  }

  private void use(Consumer<Handle> work) {
    if (boundHandle != null) {
      work.accept(boundHandle);
    } else {
      jdbi.useHandle(work::accept);
    }
  }

  /** Runs all of {@code work} or none: in a transaction, or in a savepoint of the caller's. */
  private <R> R inTransaction(Function<Handle, R> work) {
    return with(
        handle -> {
          if (!handle.isInTransaction()) {
            return handle.inTransaction(work::apply);
          }
          try {
            return Sql.inSavepoint(handle.getConnection(), connection -> work.apply(handle));
          } catch (SQLException e) {
            throw new DatabaseException(e);
          }
        });
  }

  /**
   * Names the table and its columns. A name is looked up in the database's catalog, exactly as
   * spelled and then in any case, and never becomes SQL itself.
   *
   * @param <K> the key's type
   * @param <V> the value's type
   */
  public static final class Builder<K, V> {
    private final Class<K> keyType;
    private final Type valueType;
    private @Nullable String table;
    private @Nullable String keyColumn;
    private @Nullable String valueColumn;
    private @Nullable String profile;

    private Builder(Class<K> keyType, Type valueType) {
      this.keyType = requireNonNull(keyType, "keyType");
      this.valueType = requireNonNull(valueType, "valueType");
    }

    /**
     * Sets the table as {@code table} or {@code schema.table}, with double quotes around a part
     * that holds a dot.
     */
    public Builder<K, V> table(String name) {
      Identifier.path(name);
      table = name;
      return this;
    }

    /**
     * Sets the key's column, which must have a primary key or unique index of its own, and the
     * value's.
     */
    public Builder<K, V> columns(String key, String value) {
      Identifier.of(key);
      Identifier.of(value);
      keyColumn = key;
      valueColumn = value;
      return this;
    }

    /** Sets the profile; by default, the table's name as given, without its schema. */
    public Builder<K, V> profile(String name) {
      profile = requireNonNull(name, "profile");
      return this;
    }

    /**
     * Checks the table in the database, and returns the repository.
     *
     * @throws DatabaseException if the table or a column is missing or of the wrong type, or the
     *     key is not unique
     * @throws IllegalArgumentException if the column holds text and the profile writes bytes, or
     *     the key's type does not suit
     */
    @SuppressWarnings("unchecked")
    public CompressedRepository<K, V> build(Jdbi jdbi, Blobpress press) {
      if (table == null || keyColumn == null || valueColumn == null) {
        throw new IllegalStateException("call table() and columns() before build()");
      }
      RowSql sql = resolve(jdbi, table, keyColumn, valueColumn);
      if (jdbi.getConfig(ColumnMappers.class).findFor(keyType).isEmpty()) {
        throw new IllegalArgumentException(
            "Jdbi cannot map keys of " + keyType.getName() + "; register a column mapper for it");
      }
      if (keyType == UUID.class && sql.key().kind() == TableColumn.Kind.BINARY) {
        throw new IllegalArgumentException(
            "UUID keys need a UUID or text column; use byte[] keys for a binary one");
      }
      Profile settings = press.profile(profile != null ? profile : Identifier.withoutSchema(table));
      if (sql.value().holdsText()) {
        settings = settings.with(ProfileBuilder::textColumn);
      }
      return new CompressedRepository<>(
          jdbi,
          null,
          new Rows<>(sql, keyType, press),
          (CompressedType<V>) settings.type(valueType));
    }

    private static RowSql resolve(Jdbi jdbi, String table, String key, String value) {
      try {
        return jdbi.withHandle(handle -> RowSql.resolve(handle.getConnection(), table, key, value));
      } catch (SQLException e) {
        throw new DatabaseException(e);
      }
    }
  }
}
