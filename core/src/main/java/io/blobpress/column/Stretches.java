package io.blobpress.column;

import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Pager;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Deals a job's range out to its workers in short stretches, each of which starts where the one
 * before ends. So the workers stay close together: none idles while another has much left, and a
 * job that goes on after {@link #reached()} repeats little.
 */
final class Stretches {
  /** The rows that one worker walks before it asks for more. */
  final class Stretch {
    private final Pager<RowKey> pager;
    private boolean done;

    private Stretch(Condition range, @Nullable RowKey after) {
      pager = new Pager<>(range, after, key -> column.table().compare(">", key));
    }

    Condition rest() {
      return pager.rest();
    }

    void movePast(RowKey key) {
      synchronized (open) {
        pager.movePast(KeyedTable.requireAfter(pager.last(), key));
      }
    }

    void end() {
      synchronized (open) {
        done = true;
        while (!open.isEmpty() && open.getFirst().done) {
          behind = open.removeFirst().pager.last();
        }
      }
    }
  }

  private final KeyedColumn column;
  private final Condition bound;
  private final Condition filter;

  /** In key order, from the first that has not ended. It is also the lock of their progress. */
  private final Deque<Stretch> open = new ArrayDeque<>();

  private final Pager<RowKey> undealt;
  private @Nullable RowKey behind;
  private volatile boolean allDealt;

  Stretches(KeyedColumn column, @Nullable RowKey after, Condition bound, Condition filter) {
    this.column = column;
    this.bound = bound;
    this.filter = filter;
    this.undealt = new Pager<>(bound.and(filter), after, key -> column.table().compare(">", key));
    this.behind = after;
  }

  /** The rows that no worker has taken yet. */
  Condition undealt() {
    return undealt.rest();
  }

  /** Takes the next so many rows, or all that are left. */
  synchronized Optional<Stretch> next(OptionalLong rows) {
    if (allDealt) {
      return Optional.empty();
    }
    KeyedTable table = column.table();
    Optional<RowKey> end =
        rows.isEmpty()
            ? Optional.empty()
            : column.transaction(on -> table.nthKey(on, rows.getAsLong(), undealt.rest()));
    Stretch stretch =
        new Stretch(
            end.map(key -> table.compare("<=", key)).orElse(bound).and(filter), undealt.last());
    end.ifPresent(key -> undealt.movePast(KeyedTable.requireAfter(undealt.last(), key)));
    synchronized (open) {
      open.add(stretch);
      allDealt = end.isEmpty();
    }
    return Optional.of(stretch);
  }

  /** The key up to which every row is dealt with. */
  @Nullable RowKey reached() {
    synchronized (open) {
      return open.isEmpty() ? behind : open.getFirst().pager.last();
    }
  }

  boolean allEnded() {
    synchronized (open) {
      return allDealt && open.isEmpty();
    }
  }
}
