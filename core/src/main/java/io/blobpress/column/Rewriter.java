package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.RowSecurity;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.TableColumn;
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
record Rewriter(
    Column column,
    Planner planner,
    @Nullable RowWriter writer,
    @Nullable Condition notUpdatable,
    long maxBytes,
    Duration lockTimeout,
    BooleanSupplier cancelled)
    implements Batch {

  @Override
  public List<TableColumn> columns() {
    return planner.columns();
  }

  @Override
  public Optional<Key> process(Condition condition, int rows, Tally tally) {
    String sql = planner.select(condition, rows);
    List<Plan> plans =
        column.transaction(
            connection ->
                foreseePolicies(
                    connection, Sql.query(connection, sql, this::plan, condition.parameters())));
    Set<Key> written = writer == null ? Set.of() : writeTogether(writer, plans);
    long began = System.nanoTime();
    Key last = null;
    boolean gap = false;
    for (Plan plan : plans) {
      Plan done =
          writer != null && plan instanceof Plan.Write && !written.contains(plan.key())
              ? writeAlone(writer, plan.key(), began)
              : plan;
      gap |= done == null;
      last = gap ? last : plan.key();
      if (done instanceof Plan.Write write) {
        tally.rewritten(write);
      } else if (done instanceof Plan.Keep keep) {
        tally.skipped(keep.size());
      } else if (done instanceof Plan.Fail fail) {
        tally.failed(fail.key(), fail.error());
      } else if (done instanceof Plan.Refused refused) {
        tally.refused(refused.key(), refused.error());
      }
    }
    return Optional.ofNullable(last);
  }

  /** The count uses neither the order of the keys nor any key that the walk met. */
  @Override
  public void finish(Condition range, Tally tally) {
    TableColumn source = planner.source();
    if (source != null) {
      Condition unfilled =
          Condition.of(column.value().sql() + " IS NULL AND " + source.sql() + " IS NOT NULL");
      tally.unfilled(
          column.transaction(connection -> column.table().count(connection, range.and(unfilled))),
          writer == null);
    }
  }

  private List<Plan> foreseePolicies(Connection connection, List<Plan> plans) throws SQLException {
    if (notUpdatable == null || plans.isEmpty()) {
      return plans;
    }
    KeyedTable table = column.table();
    Condition range = table.between(plans.get(0).key(), plans.get(plans.size() - 1).key());
    Set<Key> barred =
        Set.copyOf(table.firstKeys(connection, plans.size() * 2L, range.and(notUpdatable)));
    return plans.stream()
        .map(
            plan ->
                plan instanceof Plan.Write && barred.contains(plan.key())
                    ? barredByPolicy(plan.key())
                    : plan)
        .toList();
  }

  /** Stops early where the new values are much larger than the old, as on the way back to plain. */
  private List<Plan> plan(ResultSet rows) throws SQLException {
    List<Plan> plans = new ArrayList<>();
    long bytes = 0;
    while (bytes < maxBytes && !cancelled.getAsBoolean() && rows.next()) {
      Plan plan = planner.plan(rows);
      plans.add(plan);
      bytes += plan instanceof Plan.Write write ? write.sizeAfter() : 0;
    }
    return plans;
  }

  /** Returns the keys that were committed. */
  private Set<Key> writeTogether(RowWriter to, List<Plan> plans) {
    List<Plan.Write> writes =
        plans.stream().filter(Plan.Write.class::isInstance).map(Plan.Write.class::cast).toList();
    if (writes.isEmpty()) {
      return Set.of();
    }
    Condition range =
        column.table().between(writes.get(0).key(), writes.get(writes.size() - 1).key());
    int rows = plans.size() * 2; // Room for rows inserted since.
    try {
      return Transaction.run(
          column.dataSource(),
          connection -> {
            List<Plan.Write> valid =
                lock(
                    connection,
                    range,
                    rows,
                    Dialect.Locked.SKIP,
                    locked -> unchanged(locked, writes));
            to.write(connection, valid, range, rows);
            return valid.stream().map(Plan::key).collect(Collectors.toSet());
          });
    } catch (SQLException | BlobpressException e) {
      return Set.of(); // Taking the rows alone finds the one at fault, or meets this failure again.
    }
  }

  private List<Plan.Write> unchanged(ResultSet locked, List<Plan.Write> writes)
      throws SQLException {
    Map<Key, Plan.Write> byKey = new HashMap<>();
    writes.forEach(write -> byKey.put(write.key(), write));
    List<Plan.Write> valid = new ArrayList<>();
    while (locked.next()) {
      Plan.Write write = byKey.remove(planner.key(locked));
      if (write != null && planner.isUnchanged(locked, write)) {
        valid.add(write);
      }
    }
    return valid;
  }

  /** Returns what was done; null if the job was cancelled first. */
  private @Nullable Plan writeAlone(RowWriter to, Key key, long waitingSince) {
    Dialect dialect = column.table().dialect();
    while (!cancelled.getAsBoolean()) {
      boolean patient =
          Duration.ofNanos(System.nanoTime() - waitingSince).compareTo(lockTimeout) < 0;
      try {
        return Transaction.run(
            column.dataSource(), connection -> rewrite(connection, to, key, patient));
      } catch (BlobpressException e) {
        return new Plan.Refused(key, e);
      } catch (SQLException e) {
        if (dialect.isRefusedRow(e)) {
          // Without the driver's message, which can quote the value.
          return refusal(
              key,
              "the database refused the new value with SQL state "
                  + e.getSQLState()
                  + "; check the column's type and character set, and the table's constraints and triggers");
        }
        if (!dialect.isLockTimeout(e) && !dialect.isConflict(e)) {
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

  private Plan rewrite(Connection connection, RowWriter to, Key key, boolean patient)
      throws SQLException {
    Condition row = column.table().is(key);
    Optional<Plan> found =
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
          : new Plan.Keep(key, 0);
    }
    Plan plan = found.get();
    if (plan instanceof Plan.Write write) {
      to.write(connection, List.of(write), row, 1);
    }
    return plan;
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
    String sql = planner.select(condition, rows) + dialect.lockRows(locked);
    return Sql.query(connection, sql, reader, condition.parameters());
  }

  private static Plan barredByPolicy(Key key) {
    return refusal(
        key, "row-level security does not let this user update the row; " + RowSecurity.ADVICE);
  }

  private static Plan refusal(Key key, String reason) {
    return new Plan.Refused(key, new BlobpressException(reason, null));
  }
}
