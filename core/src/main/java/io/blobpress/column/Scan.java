package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.keys.StoredRow;
import io.blobpress.internal.sql.Condition;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A job that decodes every value and writes nothing; from {@link Column#verify()} or {@link
 * Column#scan}.
 */
public final class Scan extends ColumnJob<Scan> {
  private final BiConsumer<Key, byte @Nullable []> action;
  private final Set<String> dictionariesSeen = new HashSet<>();

  Scan(KeyedColumn column, BiConsumer<Key, byte @Nullable []> action) {
    super(column);
    this.action = action;
  }

  @Override
  Steps start(JobCounters counters, long maxBytes) {
    return new Steps(
        List.of(column.value()), (rest, rows) -> process(rest, rows, counters), range -> {});
  }

  private Optional<RowKey> process(Condition rest, int rows, JobCounters counters) {
    RowKey last = null;
    for (StoredRow row : StoredRow.fetch(column, rest, rows)) {
      if (isCancelled()) {
        break;
      }
      decode(row, counters);
      last = row.key();
    }
    return Optional.ofNullable(last);
  }

  /** This node can read a row with a dictionary that a failover has left only in its memory. */
  private void warnUnlessStored(String id) {
    if (!column.transaction(on -> column.press().dictionaries().isAvailableOn(on, id))) {
      System.getLogger("io.blobpress")
          .log(
              System.Logger.Level.WARNING,
              "Rows of {0} need dictionary {1}, which their database lacks, so other nodes may not"
                  + " read them. Recompress the column on this node, or import the dictionary.",
              column,
              id);
    }
  }

  private void decode(StoredRow row, JobCounters counters) {
    byte[] stored;
    byte[] original;
    try {
      stored = row.stored();
      original = stored == null ? null : column.profile().decode(stored);
    } catch (BlobpressException e) {
      counters.failed(row.key(), e);
      return;
    }
    if (stored != null) {
      column.dictionaryOf(stored).filter(dictionariesSeen::add).ifPresent(this::warnUnlessStored);
    }
    action.accept(new Key(row.key()), original);
    counters.skipped(stored == null ? 0 : stored.length);
  }
}
