package io.blobpress.jdbi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.SerializationException;
import io.blobpress.UnknownFormatException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.StoredParameter;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.UnableToExecuteStatementException;
import org.jspecify.annotations.Nullable;

/** Reads and writes the stored bytes of a repository's rows, on a given handle. */
final class Rows<K> {
  /** A key and its column's bytes, which are null for SQL NULL or where a page left them out. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
  record Row<K>(K key, byte @Nullable [] stored) {}

  /** A row's bytes, and what tells whether they have changed since. */
  @SuppressWarnings("ArrayRecordComponent") // Passed along and never compared.
  record Version(byte @Nullable [] stored, String fingerprint) {}

  private static final int KEYS_PER_QUERY = 500;

  private final RowSql sql;
  private final Dialect dialect;
  private final String insertSql;
  private final Dialect.Upsert upserts;
  private final Class<K> keyType;
  private final Blobpress press;

  Rows(RowSql sql, Class<K> keyType, Blobpress press) {
    this.sql = sql;
    this.dialect = sql.dialect();
    this.insertSql = dialect.insert(sql.from(), sql.key(), sql.value());
    this.upserts = dialect.upsert(sql.from(), sql.key(), sql.value());
    this.keyType = keyType;
    this.press = press;
  }

  RowSql sql() {
    return sql;
  }

  int insert(Handle handle, K key, byte[] stored) {
    return write(VerbatimSql.of(handle.createUpdate(insertSql), 2), key, stored).execute();
  }

  /** Inserts a row, or returns false if another writer has just inserted that key. */
  boolean insertFirst(Handle handle, K key, byte[] stored) {
    return succeeds(
        () -> insert(handle, key, stored), e -> dialect.isDuplicate(e) && exists(handle, key));
  }

  void upsert(Handle handle, List<Row<K>> rows) {
    List<Row<K>> missing =
        sql.hasRequiredColumns()
            ? rows.stream().filter(row -> !update(handle, row)).toList()
            : rows;
    if (missing.size() > 1
        && succeeds(() -> upsertBatch(handle, missing), dialect::metAnotherRow)) {
      return;
    }
    for (Row<K> row : missing) {
      Runnable upsert = () -> writeChecked(handle.createUpdate(upserts.replacing()), row).execute();
      // The key may have a row although another was met first. If not, the database names the
      // index.
      if (!succeeds(upsert, dialect::metAnotherRow) && !update(handle, row)) {
        insert(handle, row.key(), requireNonNull(row.stored()));
      }
    }
  }

  void insertIfAbsent(Handle handle, K key, byte[] stored) {
    Runnable insert =
        () ->
            writeChecked(handle.createUpdate(upserts.keeping()), new Row<>(key, stored)).execute();
    if (!succeeds(insert, e -> dialect.isDuplicate(e) || dialect.metAnotherRow(e))
        && upserts.checksKey()
        && lock(handle, key).isEmpty()) {
      insert(handle, key, stored);
    }
  }

  boolean update(Handle handle, K key, byte[] stored) {
    return set(VerbatimSql.of(handle.createUpdate(sql.update()), 2), key, stored).execute() > 0;
  }

  /** Replaces a value if it still is {@code expected}. */
  boolean swap(Handle handle, K key, Version expected, byte[] stored) {
    return set(VerbatimSql.of(handle.createUpdate(sql.swap()), 3), key, stored)
            .bind(2, expected.fingerprint())
            .execute()
        > 0;
  }

  Optional<Version> version(Handle handle, K key) {
    return byKey(handle.createQuery(sql.version()), key)
        .map((row, context) -> new Version(stored(row, 1), row.getString(2)))
        .findOne();
  }

  boolean delete(Handle handle, K key) {
    return byKey(handle.createUpdate(sql.delete()), key).execute() > 0;
  }

  boolean exists(Handle handle, K key) {
    return byKey(handle.createQuery(sql.exists()), key).mapTo(int.class).findOne().isPresent();
  }

  /** Returns a key's row if it has a value. */
  Optional<Row<K>> find(Handle handle, K key) {
    return row(handle, sql.find(), key).filter(row -> row.stored() != null);
  }

  Optional<Row<K>> lock(Handle handle, K key) {
    return row(handle, sql.lock(), key);
  }

  void findAll(Handle handle, List<K> keys, Consumer<Row<K>> found) {
    for (int start = 0; start < keys.size(); start += KEYS_PER_QUERY) {
      List<K> part = keys.subList(start, Math.min(keys.size(), start + KEYS_PER_QUERY));
      Query query = VerbatimSql.of(handle.createQuery(sql.findAll(part.size())), part.size());
      for (int i = 0; i < part.size(); i++) {
        bindKey(query, i, part.get(i));
      }
      ColumnMapper<K> mapper = keyMapper(query);
      query
          .map((row, context) -> new Row<>(mapper.map(row, 1, context), stored(row, 2)))
          .list()
          .forEach(found);
    }
  }

  long count(Handle handle) {
    return VerbatimSql.of(handle.createQuery(sql.count()), 0).mapTo(long.class).one();
  }

  Optional<StoredSize> size(Handle handle, K key) {
    return byKey(handle.createQuery(sql.size()), key)
        .map(
            (row, context) ->
                new StoredSize(row.getLong(1), originalSize(requireNonNull(stored(row, 2)))))
        .findOne();
  }

  /** Names a row for a message. */
  String locate(Object key) {
    return sql.table().name()
        + "."
        + sql.value().name()
        + ", key "
        + key.toString().replaceAll("\\p{Cc}", "?");
  }

  private OptionalLong originalSize(byte[] start) {
    try {
      ValueInfo info = press.inspect(start);
      return info.format() == Format.BLOBPRESS ? info.originalSize() : OptionalLong.empty();
    } catch (UnknownFormatException | CorruptValueException e) {
      return OptionalLong.empty(); // The first bytes of a foreign value, which a read will judge.
    }
  }

  private Optional<Row<K>> row(Handle handle, String query, K key) {
    return byKey(handle.createQuery(query), key)
        .map((row, context) -> new Row<>(key, stored(row, 1)))
        .findOne();
  }

  ColumnMapper<K> keyMapper(Query query) {
    return query.getContext().findColumnMapperFor(keyType).orElseThrow();
  }

  byte @Nullable [] stored(ResultSet row, int column) throws SQLException {
    // Whatever a column is declared as, some databases keep bytes or text in it.
    Object value = row.getObject(column);
    if (value instanceof byte[] bytes) {
      return bytes;
    }
    if (!(value instanceof String) && !sql.value().holdsText()) {
      return row.getBytes(column);
    }
    String text = value instanceof String string ? string : row.getString(column);
    if (text != null && !UTF_8.newEncoder().canEncode(text)) {
      throw new SerializationException("the text holds half a surrogate pair; write it again", null)
          .at(sql.table().name() + "." + sql.value().name());
    }
    return text == null ? null : Cell.ofText(text, row, column).bytes();
  }

  /** Runs a statement, and returns false if it fails in the {@code expected} way. */
  private static boolean succeeds(Runnable statement, Predicate<SQLException> expected) {
    try {
      statement.run();
      return true;
    } catch (UnableToExecuteStatementException e) {
      if (e.getCause() instanceof SQLException cause && expected.test(cause)) {
        return false;
      }
      throw e;
    }
  }

  private boolean update(Handle handle, Row<K> row) {
    return update(handle, row.key(), requireNonNull(row.stored()));
  }

  private void upsertBatch(Handle handle, List<Row<K>> rows) {
    try (PreparedBatch batch = handle.prepareBatch(upserts.replacing())) {
      rows.forEach(row -> writeChecked(batch, row).add());
      batch.execute();
    }
  }

  private <S extends SqlStatement<S>> S set(S statement, K key, byte[] stored) {
    return bindKey(statement.bind(0, argument(key, stored)), 1, key);
  }

  private <S extends SqlStatement<S>> S writeChecked(S statement, Row<K> row) {
    write(
        VerbatimSql.of(statement, upserts.checksKey() ? 3 : 2),
        row.key(),
        requireNonNull(row.stored()));
    return upserts.checksKey() ? bindKey(statement, 2, row.key()) : statement;
  }

  private <S extends SqlStatement<S>> S write(S statement, K key, byte[] stored) {
    // In non-strict mode MariaDB would cut the key, and so write to another row.
    if (key instanceof String text
        && sql.key().holdsText()
        && text.codePointCount(0, text.length()) > sql.key().capacity()) {
      throw new IllegalArgumentException(
          "the key is longer than the "
              + sql.key().capacity()
              + " characters of "
              + sql.table().name()
              + "."
              + sql.key().name()
              + "; shorten it or widen the column");
    }
    return bindKey(statement, 0, key).bind(1, argument(key, stored));
  }

  private <S extends SqlStatement<S>> S byKey(S statement, K key) {
    return bindKey(VerbatimSql.of(statement, 1), 0, key);
  }

  <S extends SqlStatement<S>> S bindKey(S statement, int position, K key) {
    requireNonNull(key, "key");
    // MariaDB would compare a text with a number as numbers, so that 1 is also "01" and "1st".
    return (key instanceof UUID || key instanceof Number) && sql.key().holdsText()
        ? statement.bind(position, key.toString())
        : statement.bindByType(position, key, keyType);
  }

  private Argument argument(K key, byte[] stored) {
    Optional<String> refusal = sql.limit().refusal(stored);
    if (refusal.isPresent()) {
      throw new ValueTooLargeException(refusal.get(), null).at(locate(key));
    }
    return new Argument() {
      @Override
      public void apply(int position, PreparedStatement statement, StatementContext context)
          throws SQLException {
        new StoredParameter(stored, sql.value().holdsText()).bind(statement, position);
      }

      @Override
      public String toString() {
        return "<" + stored.length + " stored bytes>";
      }
    };
  }
}
