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
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Rows a second, going round the odd rows of one set. {@link CodecBenchmark} runs it. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls the set-up methods.
public class RowSpeed {
  static final String GZIP = "gzip";
  static final String NO_DICTIONARY = "no dictionary";
  static final String DICTIONARY = "dictionary";
  static final String BARE = "bare zstd";

  /** A JSON Lines file. */
  @Param("")
  public String file;

  /** A folder with exported dictionaries, among them the one of the profile named like the set. */
  @Param("")
  public String dictionaries;

  @Param({GZIP, NO_DICTIONARY, DICTIONARY, BARE})
  public String way;

  private byte[][] rows;
  private Supplier<Converter> converters;
  private Blobpress press;

  /** One thread's place in the rows. */
  @State(Scope.Thread)
  public static class Cursor {
    private Converter converter;
    private byte[][] rows;
    private byte[][] stored;
    private int index;

    @Setup(Level.Trial)
    public void prepare(RowSpeed shared) {
      converter = shared.converters.get();
      rows = shared.rows;
      stored = Stream.of(rows).map(converter::encode).toArray(byte[][]::new);
      for (int i = 0; i < rows.length; i++) {
        if (!Arrays.equals(converter.decode(stored[i], rows[i].length), rows[i])) {
          throw new IllegalStateException("a row came back changed");
        }
      }
    }

    private int next() {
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
        () ->
            switch (way) {
              case GZIP -> new Converter.Gzip();
              case NO_DICTIONARY -> new Converter.Library(press.profile(Blobpress.DEFAULT_PROFILE));
              case DICTIONARY -> new Converter.Library(press.profile(set.name()));
              default -> new Converter.BareZstd(forWriting, forReading);
            };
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
