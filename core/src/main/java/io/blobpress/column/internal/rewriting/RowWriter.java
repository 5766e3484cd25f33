package io.blobpress.column.internal.rewriting;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.StoredParameter;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.WriteLimit;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTransactionRollbackException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes new values to rows that the transaction has locked, and reads them back.
 *
 * @param update the statement up to its WHERE clause
 */
public record RowWriter(KeyedColumn column, String update, WriteLimit limit) {
  public static RowWriter open(Connection connection, KeyedColumn column, WriteLimit limit)
      throws SQLException {
    Table table = column.table().table();
    Dialect dialect = table.dialect();
    Optional<Dialect.Lockless> lockless = dialect.lockless(connection, table, column.value());
    if (lockless.isPresent()) {
      throw new SQLFeatureNotSupportedException(
          "table %s has no row locks, so a concurrent write could be lost; first run: %s"
              .formatted(table.name(), lockless.get().remedy()));
    }
    StringBuilder update =
        new StringBuilder(
            "%s SET %s = %s"
                .formatted(
                    dialect.update(connection, table),
                    column.value().sql(),
                    dialect.parameter(column.value())));
    // Only the stored form changes, so a column with the time of the last change is kept.
    for (String name : dialect.columnsSetOnUpdate(connection, table)) {
      update.append(", %1$s = %1$s".formatted(dialect.quote(name)));
    }
    return new RowWriter(column, update.toString(), limit);
  }

  /**
   * Writes rows that all lie among the first {@code rows} of a range.
   *
   * @throws BlobpressException if the database kept anything else; the caller must roll back
   */
  void write(Connection connection, List<RowPlan.Write> plans, Condition range, int rows)
      throws SQLException {
    if (plans.isEmpty()) {
      return;
    }
    requireDictionaries(connection, plans);
    KeyedTable table = column.table();
    try (PreparedStatement statement =
        connection.prepareStatement(update + table.is(plans.get(0).key()).where())) {
      long queued = 0;
      for (RowPlan.Write plan : plans) {
        // A driver may send a whole batch as one packet, in which escapes can double each byte.
        if (queued > 0 && queued + plan.sizeAfter() > limit.maxStatementSize() / 4) {
          requireOneRowEach(statement.executeBatch());
          queued = 0;
        }
        bind(statement, plan);
        if (plans.size() == 1) {
          requireOneRowEach(statement.executeUpdate()); // A failed batch would quote its values.
        } else {
          statement.addBatch();
          queued += plan.sizeAfter() + 1024;
        }
      }
      if (queued > 0) {
        requireOneRowEach(statement.executeBatch());
      }
    }
    readBack(connection, plans, range, rows);
  }

  /** A failover or a restore since the values were made may have taken their dictionary away. */
  private void requireDictionaries(Connection connection, List<RowPlan.Write> plans)
      throws SQLException {
    Set<String> ids = new HashSet<>();
    for (RowPlan.Write plan : plans) {
      byte[] stored = plan.stored();
      if (stored != null) {
        column.dictionaryOf(stored).ifPresent(ids::add);
      }
    }
    for (String id : ids) {
      if (!column.press().dictionaries().isAvailableOn(connection, id)) {
        // As after any conflict, the rows are planned again; this time without the dictionary.
        throw new SQLTransactionRollbackException("dictionary " + id + " is gone", "40001");
      }
    }
  }

  private void bind(PreparedStatement statement, RowPlan.Write plan) throws SQLException {
    byte[] stored = plan.stored();
    List<@Nullable Object> parameters = new ArrayList<>();
    parameters.add(new StoredParameter(stored, column.value().holdsText()));
    parameters.addAll(column.table().is(plan.key()).values());
    Sql.bind(statement, parameters.toArray());
  }

  /** On PostgreSQL, a unique index does not cover the tables that inherit from its own. */
  private static void requireOneRowEach(int... counts) {
    if (Arrays.stream(counts).anyMatch(count -> count > 1)) {
      throw new BlobpressException(
          "several rows have this key; recompress each table that inherits from this one by itself",
          null);
    }
  }

  /**
   * Finds changes that no limit predicts: padding, a narrow character set, a trigger, a row policy.
   */
  private void readBack(Connection connection, List<RowPlan.Write> plans, Condition range, int rows)
      throws SQLException {
    KeyedTable table = column.table();
    Map<RowKey, RowPlan.Write> unconfirmed = new HashMap<>();
    plans.forEach(plan -> unconfirmed.put(plan.key(), plan));
    boolean confirmed =
        Sql.query(
            connection,
            table.select(List.of(column.value().sql())) + table.first(rows, range),
            found -> {
              while (found.next()) {
                RowPlan.Write plan = unconfirmed.remove(table.read(found, 1));
                if (plan != null && !same(plan.stored(), column.stored(found, 1))) {
                  return false;
                }
              }
              return unconfirmed.isEmpty();
            },
            range.parameters());
    if (!confirmed) {
      throw new BlobpressException(
          "the database did not keep the new value as it was written, so the old one stays; check the"
              + " column's width and character set, and the table's triggers",
          null);
    }
  }

  private boolean same(byte @Nullable [] written, byte @Nullable [] found) {
    return Arrays.equals(written, found)
        || (column.value().kind() == TableColumn.Kind.JSON
            && written != null
            && found != null
            && JsonEquality.test(written, found));
  }
}
