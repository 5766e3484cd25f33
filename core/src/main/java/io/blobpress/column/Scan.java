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
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A job that decodes every value and writes nothing; from {@link Column#verify()} or {@link
 * Column#scan}.
 */
public final class Scan extends ColumnJob<Scan> {
  /** Decodes a stored value, which may fail, and returns the step that hands it over. */
  interface Reader {
    Consumer<Key> read(byte @Nullable [] stored);

    static <T> Reader of(Function<byte[], T> decode, BiConsumer<Key, @Nullable T> action) {
      return stored -> {
        T value = stored == null ? null : decode.apply(stored);
        return key -> action.accept(key, value);
      };
    }
  }

  private final Reader reader;
  private final Set<String> dictionariesSeen = new HashSet<>();

  Scan(KeyedColumn column, TextColumns text, Reader reader) {
    super(column, text);
    this.reader = reader;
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
    Optional<String> dictionary;
    Consumer<Key> handOver;
    try {
      stored = row.stored();
      dictionary = Optional.ofNullable(stored).flatMap(column::dictionaryOf);
      dictionary.ifPresent(counters::needs);
      handOver = reader.read(stored);
    } catch (BlobpressException e) {
      counters.failed(row.key(), e);
      return;
    }
    dictionary.filter(dictionariesSeen::add).ifPresent(this::warnUnlessStored);
    handOver.accept(new Key(row.key()));
    counters.skipped(stored == null ? 0 : stored.length);
  }
}
