package io.blobpress.benchmarks.codec;

import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import io.blobpress.Blobpress;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.format.Codec;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Rows a second, going round the odd rows of one set. {@link CodecBenchmark} runs it. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods.
public class RowSpeed {
  private static final long IDLE_NANOS = 20_000_000;

  /** A JSON Lines file. */
  @Param("")
  public String file;

  /** A folder with exported dictionaries, among them the one of the profile named like the set. */
  @Param("")
  public String dictionaries;

  private byte[][] rows;
  private Function<Turn, Converter> converters;
  private Blobpress press;

  /** One thread's place in the turns and in the rows. */
  @State(Scope.Thread)
  public static class Cursor {
    private final Map<Turn, Converter> converters = new EnumMap<>(Turn.class);
    private final Map<Turn, byte[][]> storedRows = new EnumMap<>(Turn.class);
    private int iteration;
    private boolean idle;
    private Converter converter;
    private byte[][] rows;
    private byte[][] stored;
    private int index;

    @Setup(Level.Iteration)
    public void nextTurn(RowSpeed shared, ThreadParams thread) {
      Turn turn = Turn.ofIteration(iteration++);
      idle = thread.getThreadIndex() >= turn.threads;
      rows = shared.rows;
      converter = converters.computeIfAbsent(turn, shared.converters);
      stored = storedRows.computeIfAbsent(turn, first -> encodeAndCheck());
    }

    private byte[][] encodeAndCheck() {
      byte[][] encoded = Stream.of(rows).map(converter::encode).toArray(byte[][]::new);
      for (int i = 0; i < rows.length; i++) {
        if (!Arrays.equals(converter.decode(encoded[i], rows[i].length), rows[i])) {
          throw new IllegalStateException("a row came back changed");
        }
      }
      return encoded;
    }

    private int next() {
      if (idle) {
        LockSupport.parkNanos(IDLE_NANOS); // The second thread, in a turn for one.
      }
      index = index + 1 == rows.length ? 0 : index + 1;
      return index;
    }
  }

  @Setup(Level.Trial)
  public void load() throws IOException {
    RowSet set = RowSet.of(Path.of(file));
    rows = set.odd().toArray(byte[][]::new);
    Path folder = Path.of(dictionaries);
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader =
        new URLClassLoader(
            new URL[] {requireNonNull(folder.getParent()).toUri().toURL()}, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      press =
          Blobpress.builder().dictionariesFromClasspath(folder.getFileName().toString()).build();
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
    Optional<String> id = press.dictionaries().activeId(set.name());
    byte[] content = id.isEmpty() ? null : Files.readAllBytes(folder.resolve(id.get() + ".zdict"));
    ZstdDictCompress forWriting =
        content == null ? null : new ZstdDictCompress(content, Codec.ZSTD.defaultLevel());
    ZstdDictDecompress forReading = content == null ? null : new ZstdDictDecompress(content);
    converters =
        turn ->
            switch (turn) {
              case GZIP -> new Converter.Gzip();
              case NO_DICTIONARY -> new Converter.Library(press.profile(Blobpress.DEFAULT_PROFILE));
              case DICTIONARY, DICTIONARY_ON_TWO_THREADS ->
                  new Converter.Library(press.profile(set.name()));
              case PHRASE, PHRASE_ON_TWO_THREADS ->
                  new Converter.Library(
                      press.profile(phraseProfile(set)).with(all -> all.codec(Codec.PHRASE)));
              case BARE -> new Converter.BareZstd(forWriting, forReading);
            };
  }

  static String phraseProfile(RowSet set) {
    return set.name() + " phrase";
  }

  @TearDown(Level.Trial)
  public void close() {
    press.close();
  }

  @Benchmark
  public byte[] encode(Cursor cursor) {
    return cursor.converter.encode(cursor.rows[cursor.next()]);
  }

  @Benchmark
  public byte[] decode(Cursor cursor) {
    int i = cursor.next();
    return cursor.converter.decode(cursor.stored[i], cursor.rows[i].length);
  }
}
