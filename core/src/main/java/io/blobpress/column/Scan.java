package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.Profile;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.TableColumn;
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

  Scan(Column column, BiConsumer<Key, byte @Nullable []> action) {
    super(column);
    this.action = action;
  }

  @Override
  Batch start(Column target, long maxBytes) {
    return new Batch() {
      @Override
      public List<TableColumn> columns() {
        return List.of(target.value());
      }

      @Override
      public Optional<Key> process(Condition condition, int rows, Tally tally) {
        Key last = null;
        for (StoredRow row : StoredRow.fetch(target, condition, rows)) {
          if (isCancelled()) {
            break;
          }
          decode(target.profile(), row, tally);
          last = row.key();
        }
        return Optional.ofNullable(last);
      }
    };
  }

  private void decode(Profile profile, StoredRow row, Tally tally) {
    byte[] stored;
    byte[] original;
    try {
      stored = row.stored();
      original = stored == null ? null : profile.decode(stored);
    } catch (BlobpressException e) {
      tally.failed(row.key(), e);
      return;
    }
    action.accept(row.key(), original);
    tally.skipped(stored == null ? 0 : stored.length);
  }
}
