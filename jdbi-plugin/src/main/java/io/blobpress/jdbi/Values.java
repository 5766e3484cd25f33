package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressException;
import io.blobpress.CompressedType;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** Turns a repository's values into {@link Rows} and back, and writes those that take steps. */
record Values<K, V>(Rows<K> rows, CompressedType<V> type, Warnings warnings) {
  private static final int BATCH_ROWS = 1000;
  private static final int BATCH_BYTES = 4 * 1024 * 1024;
  private static final int LOCK_ATTEMPTS = 10;
  private static final int SWAP_ATTEMPTS = 1000;

  int insert(Handle handle, K key, V value) {
    return rows.insert(handle, key, encode(handle.getConnection(), key, value, null));
  }

  int put(Handle handle, K key, V value) {
    rows.upsert(
        handle, List.of(new Rows.Row<>(key, encode(handle.getConnection(), key, value, null))));
    return 1;
  }

  int putAll(Handle handle, Map<K, ? extends V> values) throws SQLException {
    if (rows.sql().lockless().isEmpty()) {
      return Calls.atomically(handle, same -> putInBatches(same, values));
    }
    warnings.once(
        ("the engine of table %s cannot roll back, so a putAll that fails keeps the rows before the"
                + " failure; convert the table with %s")
            .formatted(rows.sql().table().name(), rows.sql().lockless().get().remedy()));
    return putInBatches(handle, values);
  }

  /** Changes a key's value, or else {@code initial} if that is given. */
  Optional<V> update(Handle handle, K key, @Nullable V initial, UnaryOperator<V> change)
      throws SQLException {
    return rows.sql().lockless().isEmpty()
        ? Calls.atomically(handle, same -> updateLocked(same, key, initial, change))
        : updateIfUnchanged(handle, key, initial, change);
  }

  V decode(Handle handle, Rows.Row<K> row) {
    try {
      return type.decode(requireNonNull(row.stored()), handle.getConnection());
    } catch (BlobpressException e) {
      throw e.at(rows.locate(row.key()));
    }
  }

  private int putInBatches(Handle handle, Map<K, ? extends V> values) {
    List<Map.Entry<K, ? extends V>> entries = new ArrayList<>(values.entrySet());
    if (!entries.isEmpty() && entries.get(0).getKey() instanceof Comparable) {
      // Callers that lock in one order cannot deadlock.
      entries.sort(Comparator.comparing(Map.Entry::getKey, Values::compare));
    }
    List<Rows.Row<K>> batch = new ArrayList<>();
    Connection connection = FixedSchema.of(handle.getConnection());
    long bytes = 0;
    for (Map.Entry<K, ? extends V> entry : entries) {
      byte[] stored = encode(connection, entry.getKey(), entry.getValue(), null);
      if (batch.size() == BATCH_ROWS || bytes + stored.length > BATCH_BYTES) {
        rows.upsert(handle, batch);
        batch.clear();
        bytes = 0;
      }
      batch.add(new Rows.Row<>(entry.getKey(), stored));
      bytes += stored.length;
    }
    rows.upsert(handle, batch);
    return entries.size();
  }

  private Optional<V> updateLocked(
      Handle handle, K key, @Nullable V initial, UnaryOperator<V> change) throws SQLException {
    rows.sql().dialect().lockForWriting(handle.getConnection(), rows.sql().from());
    Optional<Rows.Row<K>> row =
        initial == null ? rows.lock(handle, key) : Optional.of(lockOrInsert(handle, key, initial));
    byte[] old = row.map(Rows.Row::stored).orElse(null);
    Optional<V> value = changed(handle, key, old, initial, change);
    value.ifPresent(
        next -> rows.update(handle, key, encode(handle.getConnection(), key, next, old)));
    return value;
  }

  private Rows.Row<K> lockOrInsert(Handle handle, K key, V initial) {
    // On MariaDB, locking a missing row takes a gap lock, on which two inserters deadlock.
    boolean exists = rows.exists(handle, key);
    for (int attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
      if (!exists) {
        rows.insertIfAbsent(handle, key, encode(handle.getConnection(), key, initial, null));
      }
      Optional<Rows.Row<K>> row = rows.lock(handle, key);
      if (row.isPresent()) {
        return row.get();
      }
      exists = false;
    }
    throw new BlobpressException(
            "the row can be neither inserted nor seen; check that the key fits its column and that"
                + " no other row holds its place in a unique index, or try again in a new"
                + " transaction",
            null)
        .at(rows.locate(key));
  }

  /** Without row locks, a value is written only if the row still is as it was read. */
  private Optional<V> updateIfUnchanged(
      Handle handle, K key, @Nullable V initial, UnaryOperator<V> change) {
    for (int attempt = 0; attempt < SWAP_ATTEMPTS; attempt++) {
      Optional<Rows.Version> version = rows.version(handle, key);
      byte[] old = version.map(Rows.Version::stored).orElse(null);
      Optional<V> value = changed(handle, key, old, initial, change);
      if (value.isEmpty()) {
        return value;
      }
      byte[] stored = encode(handle.getConnection(), key, value.get(), old);
      if (version.isEmpty()
          ? rows.insertFirst(handle, key, stored)
          : Arrays.equals(old, stored) || rows.swap(handle, key, version.get(), stored)) {
        return value;
      }
    }
    throw new BlobpressException(
            "the row kept changing, and the table's engine cannot lock it; convert the table with "
                + rows.sql().lockless().orElseThrow().remedy(),
            null)
        .at(rows.locate(key));
  }

  private Optional<V> changed(
      Handle handle, K key, byte @Nullable [] old, @Nullable V initial, UnaryOperator<V> change) {
    V value = old == null ? initial : decode(handle, new Rows.Row<>(key, old));
    return value == null
        ? Optional.empty()
        : Optional.of(
            requireNonNull(
                change.apply(value), "change returned null; use delete to remove a row"));
  }

  private byte[] encode(Connection connection, K key, V value, byte @Nullable [] replaced) {
    requireNonNull(key, "key");
    requireNonNull(value, "value is null; use delete to remove a row");
    try {
      return replaced == null
          ? type.encode(value, connection)
          : type.encodeReplacing(value, replaced, connection);
    } catch (BlobpressException e) {
      throw e.at(rows.locate(key));
    }
  }

  @SuppressWarnings("unchecked")
  private static int compare(Object first, Object second) {
    return ((Comparable<Object>) first).compareTo(second);
  }
}
