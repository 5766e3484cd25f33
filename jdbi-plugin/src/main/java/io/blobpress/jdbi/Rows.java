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
import io.blobpress.internal.sql.Dialect;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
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

  private static final int KEYS_PER_QUERY = 500;

  private final RowSql sql;
  private final Class<K> keyType;
  private final Blobpress press;

  Rows(RowSql sql, Class<K> keyType, Blobpress press) {
    this.sql = sql;
    this.keyType = keyType;
    this.press = press;
  }

  void insert(Handle handle, K key, byte[] stored) {
    write(handle.createUpdate(sql.insert()), key, stored).execute();
  }

  void upsert(Handle handle, List<Row<K>> rows) {
    List<Row<K>> missing =
        sql.hasRequiredColumns()
            ? rows.stream()
                .filter(row -> !update(handle, row.key(), requireNonNull(row.stored())))
                .toList()
            : rows;
    if (missing.size() == 1) {
      write(
              handle.createUpdate(sql.upsert()),
              missing.get(0).key(),
              requireNonNull(missing.get(0).stored()))
          .execute();
    } else if (!missing.isEmpty()) {
      try (PreparedBatch batch = handle.prepareBatch(sql.upsert())) {
        missing.forEach(row -> write(batch, row.key(), requireNonNull(row.stored())).add());
        batch.execute();
      }
    }
  }

  void insertIfAbsent(Handle handle, K key, byte[] stored) {
    try {
      write(handle.createUpdate(sql.insertIfAbsent()), key, stored).execute();
    } catch (UnableToExecuteStatementException e) {
      boolean duplicate =
          e.getCause() instanceof SQLException cause && "23505".equals(cause.getSQLState());
      if (!duplicate || sql.table().dialect().failureAbortsTransaction()) {
        throw e;
      }
    }
  }

  boolean update(Handle handle, K key, byte[] stored) {
    return bindKey(
                VerbatimSql.of(handle.createUpdate(sql.update()), 2).bind(0, argument(key, stored)),
                1,
                key)
            .execute()
        > 0;
  }

  boolean delete(Handle handle, K key) {
    return byKey(handle.createUpdate(sql.delete()), key).execute() > 0;
  }

  boolean exists(Handle handle, K key) {
    return byKey(handle.createQuery(sql.exists()), key).mapTo(int.class).findOne().isPresent();
  }

  Optional<byte[]> find(Handle handle, K key) {
    return row(handle, sql.find(), key).map(Row::stored);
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
      keyedRows(query).forEach(found);
    }
  }

  /**
   * Every row with a value in key order, a page at a time; no statement stays open between pages.
   */
  Stream<Row<K>> scan(Handle handle) {
    Iterator<Row<K>> rows =
        new Iterator<>() {
          private List<Row<K>> page =
              keyedRows(VerbatimSql.of(handle.createQuery(sql.page(false)), 0));
          private int position;

          @Override
          public boolean hasNext() {
            if (position == RowSql.PAGE_ROWS) {
              page =
                  keyedRows(
                      byKey(handle.createQuery(sql.page(true)), page.get(position - 1).key()));
              position = 0;
            }
            return position < page.size();
          }

          @Override
          public Row<K> next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return page.get(position++);
          }
        };
    return StreamSupport.stream(
            Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
        .map(
            row ->
                row.stored() != null
                    ? row
                    : new Row<>(row.key(), find(handle, row.key()).orElse(null)))
        .filter(row -> row.stored() != null); // Deleted since its page was read.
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
  String locate(K key) {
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

  private List<Row<K>> keyedRows(Query query) {
    ColumnMapper<K> keys = query.getContext().findColumnMapperFor(keyType).orElseThrow();
    return query.map((row, context) -> new Row<>(keys.map(row, 1, context), stored(row, 2))).list();
  }

  private byte @Nullable [] stored(ResultSet row, int column) throws SQLException {
    if (!sql.value().holdsText()) {
      return row.getBytes(column);
    }
    String text = row.getString(column);
    if (text != null && !UTF_8.newEncoder().canEncode(text)) {
      throw new SerializationException("the text holds half a surrogate pair; write it again", null)
          .at(sql.table().name() + "." + sql.value().name());
    }
    return text == null ? null : text.getBytes(UTF_8);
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
    return bindKey(VerbatimSql.of(statement, 2), 0, key).bind(1, argument(key, stored));
  }

  private <S extends SqlStatement<S>> S byKey(S statement, K key) {
    return bindKey(VerbatimSql.of(statement, 1), 0, key);
  }

  private <S extends SqlStatement<S>> S bindKey(S statement, int position, K key) {
    requireNonNull(key, "key");
    return key instanceof UUID && sql.key().holdsText()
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
        if (sql.value().holdsText()) {
          Dialect.setText(statement, position, new String(stored, UTF_8));
        } else {
          statement.setBytes(position, stored);
        }
      }

      @Override
      public String toString() {
        return "<" + stored.length + " stored bytes>";
      }
    };
  }
}
