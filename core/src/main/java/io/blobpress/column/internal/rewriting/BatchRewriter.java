package io.blobpress.column.internal.rewriting;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.RowSecurity;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites one batch without losing a concurrent write or deadlocking with one.
 *
 * <ol>
 *   <li>Read and compress the rows with nothing locked.
 *   <li>Lock those that are free, and write those that are still as they were read.
 *   <li>Take each of the others alone: wait for its lock, then read, compress and write it.
 * </ol>
 *
 * So the job never waits for one row while it holds another. Rows are compared here, byte for byte:
 * in a WHERE clause, a collation would take {@code a} for {@code A}, and both values would have to
 * fit one packet.
 *
 * @param writer null in a dry run
 * @param notUpdatable in a dry run under row-level security, the rows that a real run could not
 *     lock
 */
public record BatchRewriter(
    KeyedColumn column,
    RowPlanner planner,
    @Nullable RowWriter writer,
    @Nullable Condition notUpdatable,
    long maxBytes,
    Duration lockTimeout,
    BooleanSupplier cancelled) {

  /**
   * Rewrites some or all of the first rows that meet a condition, and reports what became of each.
   *
   * @return the key up to which all are dealt with, if any are
   */
  public Optional<RowKey> process(Condition condition, int rows, Consumer<RowPlan> outcomes) {
    String sql = planner.select(condition, rows);
    List<RowPlan> plans =
        column.transaction(
            connection ->
                refuseNotUpdatable(
                    connection, Sql.query(connection, sql, this::plan, condition.parameters())));
    Set<RowKey> written = writer == null ? Set.of() : writeTogether(writer, plans);
    long began = System.nanoTime();
    RowKey last = null;
    boolean gap = false;
    for (RowPlan plan : plans) {
      RowPlan done =
          writer != null && plan instanceof RowPlan.Write && !written.contains(plan.key())
              ? writeAlone(writer, plan.key(), began)
              : plan;
      gap |= done == null;
      last = gap ? last : plan.key();
      if (done != null) {
        outcomes.accept(done);
      }
    }
    return Optional.ofNullable(last);
  }

  private List<RowPlan> refuseNotUpdatable(Connection connection, List<RowPlan> plans)
      throws SQLException {
    if (notUpdatable == null || plans.isEmpty()) {
      return plans;
    }
    KeyedTable table = column.table();
    Condition range = table.between(plans.get(0).key(), plans.get(plans.size() - 1).key());
    Set<RowKey> barred =
        Set.copyOf(table.firstKeys(connection, plans.size() * 2L, range.and(notUpdatable)));
    return plans.stream()
        .map(
            plan ->
                plan instanceof RowPlan.Write && barred.contains(plan.key())
                    ? barredByPolicy(plan.key())
                    : plan)
        .toList();
  }

  /** Stops early where the new values are much larger than the old, as on the way back to plain. */
  private List<RowPlan> plan(ResultSet rows) throws SQLException {
    List<RowPlan> plans = new ArrayList<>();
    long bytes = 0;
    while (bytes < maxBytes && !cancelled.getAsBoolean() && rows.next()) {
      RowPlan plan = planner.plan(rows);
      plans.add(plan);
      bytes += plan instanceof RowPlan.Write write ? write.sizeAfter() : 0;
    }
    return plans;
  }

  /** Returns the keys that were committed. */
  private Set<RowKey> writeTogether(RowWriter to, List<RowPlan> plans) {
    List<RowPlan.Write> writes =
        plans.stream()
            .filter(RowPlan.Write.class::isInstance)
            .map(RowPlan.Write.class::cast)
            .toList();
    if (writes.isEmpty()) {
      return Set.of();
    }
    Condition range =
        column.table().between(writes.get(0).key(), writes.get(writes.size() - 1).key());
    int rows = plans.size() * 2; // Room for rows inserted since.
    try {
      return transaction(
          true,
          connection -> {
            List<RowPlan.Write> valid =
                lock(
                    connection,
                    range,
                    rows,
                    Dialect.Locked.SKIP,
                    locked -> unchanged(locked, writes));
            to.write(connection, valid, range, rows);
            return valid.stream().map(RowPlan::key).collect(Collectors.toSet());
          });
    } catch (SQLException | BlobpressException e) {
      return Set.of(); // Taking the rows alone finds the one at fault, or meets this failure again.
    }
  }

  private List<RowPlan.Write> unchanged(ResultSet locked, List<RowPlan.Write> writes)
      throws SQLException {
    Map<RowKey, RowPlan.Write> byKey = new HashMap<>();
    writes.forEach(write -> byKey.put(write.key(), write));
    List<RowPlan.Write> valid = new ArrayList<>();
    while (locked.next()) {
      RowPlan.Write write = byKey.remove(planner.key(locked));
      if (write != null && planner.isUnchanged(locked, write)) {
        valid.add(write);
      }
    }
    return valid;
  }

  /** Returns what was done; null if the job was cancelled first. */
  private @Nullable RowPlan writeAlone(RowWriter to, RowKey key, long waitingSince) {
    Dialect dialect = column.table().dialect();
    while (!cancelled.getAsBoolean()) {
      boolean patient =
          Duration.ofNanos(System.nanoTime() - waitingSince).compareTo(lockTimeout) < 0;
      try {
        return transaction(patient, connection -> rewrite(connection, to, key, patient));
      } catch (BlobpressException e) {
        return new RowPlan.Refused(key, e);
      } catch (SQLException e) {
        if (dialect.isRefusedRow(e)) {
          // Without the driver's message, which can quote the value.
          return refusal(
              key,
              "the database refused the new value"
                  + (e.getSQLState() == null ? "" : " with SQL state " + e.getSQLState())
                  + "; check the column's type and character set, and the table's constraints and triggers");
        }
        // A row that was waited for may point to an object newer than the statement's snapshot.
        if (!dialect.isLockTimeout(e)
            && !dialect.isConflict(e)
            && !dialect.isMissingLargeObject(e)) {
          throw new DatabaseException(e);
        }
        if (!patient) {
          return refusal(
              key, "another transaction keeps the row locked; run again when it has ended");
        }
      }
    }
    return null;
  }

  private RowPlan rewrite(Connection connection, RowWriter to, RowKey key, boolean patient)
      throws SQLException {
    Condition row = column.table().is(key);
    Optional<RowPlan> found =
        lock(
            connection,
            row,
            1,
            patient ? Dialect.Locked.WAIT_A_SECOND : Dialect.Locked.FAIL,
            locked -> locked.next() ? Optional.of(planner.plan(locked)) : Optional.empty());
    if (found.isEmpty()) {
      // A policy on UPDATE hides a row from a locking query as if it had been deleted.
      KeyedTable table = column.table();
      return table.rowSecurity(connection).isPresent() && table.count(connection, row) > 0
          ? barredByPolicy(key)
          : new RowPlan.Keep(key, 0);
    }
    RowPlan plan = found.get();
    if (plan instanceof RowPlan.Write write) {
      to.write(connection, List.of(write), row, 1);
    }
    return plan;
  }

  private <T> T transaction(boolean patient, SqlFunction<Connection, T> work) throws SQLException {
    Duration wait = Duration.ofSeconds(patient ? 1 : 0);
    return column.lender().lend(true, connection -> Transaction.runWaiting(connection, wait, work));
  }

  private <T> T lock(
      Connection connection,
      Condition condition,
      int rows,
      Dialect.Locked locked,
      SqlFunction<ResultSet, T> reader)
      throws SQLException {
    Dialect dialect = column.table().dialect();
    dialect.beginLocking(connection);
    dialect.lockForWriting(connection, column.table().table().sql());
    String sql = planner.select(condition, rows) + dialect.lockRows(locked);
    return dialect.limitingWait(
        connection, locked, on -> Sql.query(on, sql, reader, condition.parameters()));
  }

  private static RowPlan barredByPolicy(RowKey key) {
    return refusal(
        key, "row-level security does not let this user update the row; " + RowSecurity.ADVICE);
  }

  private static RowPlan refusal(RowKey key, String reason) {
    return new RowPlan.Refused(key, new BlobpressException(reason, null));
  }
}
