package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CompressedType;
import io.blobpress.DatabaseException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Identifier;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.TableColumn;
import java.lang.reflect.Type;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.generic.GenericType;
import org.jdbi.v3.core.mapper.ColumnMappers;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to the key column and one compressed column of any table, on H2, PostgreSQL,
 * MariaDB, MySQL and SQLite. It is immutable and thread-safe, and needs no plugin.
 *
 * <pre>{@code
 * CompressedRepository<Long, Details> orders =
 *     CompressedRepository.builder(Long.class, Details.class)
 *         .table("orders")
 *         .columns("id", "details")
 *         .build(jdbi, press);
 * orders.put(7L, details);
 * }</pre>
 *
 * <p>A call inside a callback of its {@link Jdbi}, such as {@code useTransaction}, joins that
 * handle and its transaction; {@link #on} names another handle. Any other call commits by itself.
 * Like Jdbi, it takes a connection whose auto-commit is off to be in a transaction that the caller
 * ends; on a pool without auto-commit, see {@link Builder#commitEachCall}.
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
  private final Calls calls;
  private final @Nullable Handle boundHandle;
  private final Tenants<K, V> tenants;

  private CompressedRepository(Calls calls, @Nullable Handle boundHandle, Tenants<K, V> tenants) {
    this.calls = calls;
    this.boundHandle = boundHandle;
    this.tenants = tenants;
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
    return new CompressedRepository<>(calls, requireNonNull(handle, "handle"), tenants);
  }

  /**
   * Inserts a row. The database refuses it if the key is taken.
   *
   * @throws BlobpressException if a value cannot be encoded, or does not fit the column
   */
  public void insert(K key, V value) {
    write((values, handle) -> values.insert(handle, key, value));
  }

  /**
   * Inserts a row or replaces its value, atomically. Its other columns are left as they are. If
   * another key's row holds its place in a unique index, the database refuses it.
   *
   * @throws BlobpressException if a value cannot be encoded, or does not fit the column
   */
  public void put(K key, V value) {
    write((values, handle) -> values.put(handle, key, value));
  }

  /**
   * Puts every entry, in batches and in one transaction, if the table's engine has those.
   *
   * @throws BlobpressException if a value cannot be encoded, or does not fit the column
   */
  public void putAll(Map<K, ? extends V> entries) {
    write((values, handle) -> values.putAll(handle, entries));
  }

  /**
   * Returns a key's value.
   *
   * @throws BlobpressException if a stored value cannot be read
   */
  public Optional<V> find(K key) {
    return read(
        (values, handle) -> values.rows().find(handle, key).map(row -> values.decode(handle, row)));
  }

  /**
   * Returns the values of those keys that have one, under the keys as the table spells them.
   *
   * @throws BlobpressException if a stored value cannot be read
   */
  public Map<K, V> findAll(Collection<K> keys) {
    return read(
        (values, handle) -> {
          Map<K, V> found = new LinkedHashMap<>();
          values
              .rows()
              .findAll(
                  handle,
                  List.copyOf(keys),
                  row -> found.put(row.key(), values.decode(handle, row)));
          return found;
        });
  }

  /**
   * Returns the bytes in a key's column, untouched and unchecked: for example to send a gzip row as
   * {@code Content-Encoding: gzip}. {@link Blobpress#inspect} tells their format.
   */
  public Optional<byte[]> findStored(K key) {
    return read((values, handle) -> values.rows().find(handle, key).map(Rows.Row::stored));
  }

  /** Returns the sizes of a key's value, without fetching more than its header. */
  public Optional<StoredSize> size(K key) {
    return read((values, handle) -> values.rows().size(handle, key));
  }

  /**
   * Replaces a key's value with {@code change} of it, with the row locked meanwhile, and returns
   * the new value; or nothing, if the key has no value. Stored properties that the value's class
   * does not know are kept, as {@link CompressedType#encodeReplacing} says.
   *
   * <p>MariaDB's MyISAM and Aria tables have no row locks. There, {@code change} is called again if
   * the row changed meanwhile.
   *
   * @throws BlobpressException if a stored value cannot be read
   */
  public Optional<V> update(K key, UnaryOperator<V> change) {
    return write((values, handle) -> values.update(handle, key, null, change));
  }

  /**
   * Like {@link #update(Object, UnaryOperator)}, but a key without a value is given {@code change}
   * of {@code initial}.
   */
  public V update(K key, V initial, UnaryOperator<V> change) {
    requireNonNull(initial, "initial");
    return write((values, handle) -> values.update(handle, key, initial, change)).orElseThrow();
  }

  /** Deletes a row, and returns whether there was one. */
  public boolean delete(K key) {
    return write((values, handle) -> values.rows().delete(handle, key));
  }

  /** Returns the number of rows that have a value. */
  public long count() {
    return read((values, handle) -> values.rows().count(handle));
  }

  /**
   * Gives {@code reader} every key and value in key order, in bounded memory, and returns its
   * result. The stream ends with the call. Rows are fetched a page at a time, so {@code reader} may
   * write to the table; outside a snapshot transaction, later pages show later changes.
   *
   * @throws BlobpressException if a stored value cannot be read
   */
  public <R extends @Nullable Object> R scan(Function<Stream<Map.Entry<K, V>>, R> reader) {
    return read(
        (values, handle) ->
            reader.apply(
                new Scan<>(handle, values.rows())
                    .stream().map(row -> Map.entry(row.key(), values.decode(handle, row)))));
  }

  /** Calls {@code action} for every row that {@link #scan} gives. */
  public void forEach(BiConsumer<? super K, ? super V> action) {
    scan(
        rows -> {
          rows.forEach(row -> action.accept(row.getKey(), row.getValue()));
          return rows;
        });
  }

  private interface Work<K, V, R extends @Nullable Object> {
    R apply(Values<K, V> values, Handle handle) throws SQLException;
  }

  private <R extends @Nullable Object> R read(Work<K, V, R> work) {
    return calls.run(boundHandle, handle -> work.apply(tenants.on(handle), handle));
  }

  private <R> R write(Work<K, V, R> work) {
    return calls.write(boundHandle, handle -> work.apply(tenants.on(handle), handle));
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
    private boolean commitEachCall;

    private Builder(Class<K> keyType, Type valueType) {
      this.keyType = requireNonNull(keyType, "keyType");
      this.valueType = requireNonNull(valueType, "valueType");
    }

    /**
     * Sets the table as {@code table} or {@code schema.table}, with double quotes around a part
     * that holds a dot. Without a schema, each call finds the table as plain SQL does on its
     * connection, so that tenants can have a schema or database each.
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
     * Makes a call commit on a connection whose auto-commit is off, if the call itself took that
     * connection from the pool and gives it back. A call that joins a handle, or is lent a
     * connection that stays open, still leaves the commit to its owner. To tell these apart, each
     * call borrows a connection twice, one after the other.
     */
    public Builder<K, V> commitEachCall() {
      commitEachCall = true;
      return this;
    }

    /**
     * Checks the table in the database, and returns the repository.
     *
     * @throws DatabaseException if the table or a column is missing or of the wrong type, or the
     *     key is not unique
     * @throws IllegalArgumentException if the column holds text and the profile writes bytes, or
     *     the key's type does not suit
     * @throws IllegalStateException if the table or the columns were not named
     */
    public CompressedRepository<K, V> build(Jdbi jdbi, Blobpress press) {
      if (table == null || keyColumn == null || valueColumn == null) {
        throw new IllegalStateException("call table() and columns() before build()");
      }
      if (jdbi.getConfig(ColumnMappers.class).findFor(keyType).isEmpty()) {
        throw new IllegalArgumentException(
            "Jdbi cannot map keys of " + keyType.getName() + "; register a column mapper for it");
      }
      String name = table;
      String key = keyColumn;
      String value = valueColumn;
      Profile settings = press.profile(profile != null ? profile : Identifier.withoutSchema(name));
      Warnings warnings = new Warnings();
      SqlFunction<Connection, Values<K, V>> describe =
          connection -> {
            RowSql sql = RowSql.resolve(connection, name, key, value);
            sql.table().uniqueValueWarning(connection, sql.value()).ifPresent(warnings::once);
            Profile used = settings;
            if (Identifier.path(name).size() > 1
                && !press.dictionaries().serves(connection, sql.table().schema())) {
              warnings.once(sql.table().otherDictionariesWarning());
              used = settings.with(ProfileBuilder::withoutDictionary);
            }
            return new Values<>(new Rows<>(sql, keyType, press), type(sql, used), warnings);
          };
      Calls calls = new Calls(jdbi, commitEachCall, name, warnings);
      return calls.run(
          null,
          handle -> {
            Tenants<K, V> tenants = new Tenants<>(Dialect.of(handle.getConnection()), describe);
            tenants.on(handle);
            return new CompressedRepository<>(calls, null, tenants);
          });
    }

    @SuppressWarnings("unchecked")
    private CompressedType<V> type(RowSql sql, Profile settings) {
      if (keyType == UUID.class && sql.key().kind() == TableColumn.Kind.BINARY) {
        throw new IllegalArgumentException(
            "UUID keys need a UUID or text column; use byte[] keys for a binary one");
      }
      return (CompressedType<V>)
          (sql.value().holdsText() ? settings.with(ProfileBuilder::textColumn) : settings)
              .type(valueType);
    }
  }
}
