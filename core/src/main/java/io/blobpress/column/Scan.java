package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.column.internal.keys.StoredRow;
import io.blobpress.internal.sql.Condition;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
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
  private final boolean handsOver;
  private final Set<String> dictionariesSeen = ConcurrentHashMap.newKeySet();

  Scan(KeyedColumn column, TextColumns text, Reader reader, boolean handsOver) {
    super(column, text);
    this.handsOver = handsOver;
    this.reader = reader;
  }

  @Override
  boolean keepsKeyOrder() {
    return handsOver;
  }

  @Override
  Steps start(KeyedColumn shared, JobCounters counters, long maxBytes, BooleanSupplier stopped) {
    return new Steps(
        List.of(column.value()),
        (rest, rows) -> process(shared, rest, rows, counters, stopped),
        range -> {});
  }

  private Optional<RowKey> process(
      KeyedColumn shared, Condition rest, int rows, JobCounters counters, BooleanSupplier stopped) {
    RowKey last = null;
    for (StoredRow row : StoredRow.fetch(shared, rest, rows)) {
      if (stopped.getAsBoolean()) {
        break;
      }
      decode(shared, row, counters);
      last = row.key();
    }
    return Optional.ofNullable(last);
  }

  /** This node can read a row with a dictionary that a failover has left only in its memory. */
  private void warnUnlessStored(KeyedColumn shared, String id) {
    if (!shared.transaction(on -> column.press().dictionaries().isAvailableOn(on, id))) {
      System.getLogger("io.blobpress")
          .log(
              System.Logger.Level.WARNING,
              "Rows of {0} need dictionary {1}, which their database lacks, so other nodes may not"
                  + " read them. Recompress the column on this node, or import the dictionary.",
              column,
              id);
    }
  }

  private void decode(KeyedColumn shared, StoredRow row, JobCounters counters) {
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
    dictionary.filter(dictionariesSeen::add).ifPresent(id -> warnUnlessStored(shared, id));
    handOver.accept(new Key(row.key()));
    counters.skipped(stored == null ? 0 : stored.length);
  }
}
