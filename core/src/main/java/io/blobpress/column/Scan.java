package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.keys.StoredRow;
import io.blobpress.internal.sql.Condition;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A job that decodes every value and writes nothing; from {@link Column#verify()} or {@link
 * Column#scan}.
 */
public final class Scan extends ColumnJob<Scan> {
  private final BiConsumer<Key, byte @Nullable []> action;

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
    action.accept(new Key(row.key()), original);
    counters.skipped(stored == null ? 0 : stored.length);
  }
}
