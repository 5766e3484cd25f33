package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.base64;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.utf8;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import com.github.luben.zstd.Zstd;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.testing.Samples;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;

/**
 * The parsers under Jazzer; see docs/fuzzing.md. Any throwable but a {@link BlobpressException} is
 * a finding, and so is an answer that a second way of reading contradicts.
 */
public enum FuzzTarget {
  ENVELOPE {
    @Override
    List<byte[]> seeds() {
      return Arrays.stream(Codec.values())
          .map(codec -> ENVELOPES.with(p -> p.codec(codec)))
          .flatMap(profile -> ORIGINALS.stream().map(profile::encode))
          .toList();
    }

    @Override
    Optional<byte[]> run(byte[] input) {
      Optional<ValueInfo> info = attempt(() -> PRESS.inspect(input));
      Optional<byte[]> original = attempt(() -> ENVELOPES.decode(input));
      attempt(() -> ENVELOPES.decodeText(input));
      original.ifPresent(
          bytes -> check(info.orElseThrow().originalSize().orElseThrow() == bytes.length, "size"));
      return original;
    }
  },

  DETECTION {
    @Override
    List<byte[]> seeds() {
      List<byte[]> seeds = inFormats(Stored.UP_TO_ZIP);
      seeds.addAll(GZIP.seeds());
      seeds.add(base64(as(Format.ZLIB, order(1))));
      seeds.add(Stored.zip(ZipEntry.STORED, utf8("abc"), "a"));
      seeds.add(Stored.zip64(utf8("abc")));
      seeds.add(join(hex("502a4d18 01000000 00"), Zstd.compress(order(1))));
      seeds.add(utf8("\\xc1df40"));
      return seeds;
    }

    @Override
    Optional<byte[]> run(byte[] input) {
      attempt(() -> PRESS.inspect(input));
      attempt(() -> ENVELOPES.decode(input));
      attempt(() -> UTF_16.decodeText(input));
      attempt(() -> TEXT_COLUMN.decodeText(input));
      Optional<byte[]> original = attempt(() -> ALL.decode(input));
      original.ifPresent(
          bytes -> checkEqual(bytes, ENVELOPES.decode(ALL.recompress(input).orElse(input))));
      attempt(() -> PLAIN.encode(input)).ifPresent(stored -> checkEqual(input, ALL.decode(stored)));
      return original;
    }
  },

  GZIP {
    @Override
    List<byte[]> seeds() {
      List<byte[]> seeds = inFormats(List.of(Format.GZIP, Format.LENGTH_GZIP));
      seeds.add(join(seeds.get(1), seeds.get(2), new byte[9]));
      seeds.add(Stored.gzipWithFlags(0x1F, order(1)));
      return seeds;
    }

    @Override
    Optional<byte[]> run(byte[] input) {
      attempt(() -> PRESS.inspect(input));
      Optional<byte[]> afterLength = attempt(() -> LENGTH_GZIP.decode(input));
      Optional<byte[]> original = attempt(() -> GZIP_ONLY.decode(input));
      if (original.isPresent() && input.length > 0 && input[0] == 0x1F) {
        try (InputStream jdk = new GZIPInputStream(new ByteArrayInputStream(input))) {
          byte[] expected = jdk.readAllBytes();
          // The JDK stops without a word at a later member whose header it does not take.
          checkEqual(
              expected,
              Arrays.copyOf(original.get(), Math.min(expected.length, original.get().length)));
        } catch (IOException e) {
          check(
              "Corrupt GZIP header".equals(e.getMessage()),
              "only Perl's header CRC may differ: " + e);
        }
      }
      return original.or(() -> afterLength);
    }
  },

  BASE64 {
    @Override
    List<byte[]> seeds() {
      return inFormats(Stored.UP_TO_ZIP).stream()
          .flatMap(bare -> Stream.of(bare, base64(bare), Base64.getMimeEncoder().encode(bare)))
          .toList();
    }

    @Override
    Optional<byte[]> run(byte[] input) {
      attempt(() -> PRESS.inspect(input));
      byte[] wrapped = Base64.getMimeEncoder(4 + input.length % 80, utf8("\r\n")).encode(input);
      Optional<byte[]> bare = attempt(() -> SIGNED.decode(input));
      Optional<byte[]> inside = attempt(() -> SIGNED_IN_BASE64.decode(wrapped));
      check(bare.isPresent() == inside.isPresent(), "Base64 changes whether the value reads");
      bare.ifPresent(original -> checkEqual(original, inside.orElseThrow()));
      return attempt(() -> ALL.decode(input));
    }
  };

  private static final Blobpress PRESS = Blobpress.builder().maxValueSize(1 << 20).build();
  private static final Profile ENVELOPES = PRESS.profile("fuzz");
  private static final Profile ALL = ENVELOPES.with(p -> p.read(Format.values()).readBase64());
  private static final Profile PLAIN = ALL.with(p -> p.write(Format.PLAIN));
  private static final Profile TEXT_COLUMN = PLAIN.with(ProfileBuilder::textColumn);
  private static final Profile UTF_16 = ALL.with(p -> p.charset(UTF_16LE));
  private static final Profile GZIP_ONLY = ENVELOPES.with(p -> p.read(Format.GZIP));
  private static final Profile LENGTH_GZIP = ENVELOPES.with(p -> p.read(Format.LENGTH_GZIP));
  private static final Profile SIGNED =
      ENVELOPES.with(p -> p.read(Stored.SIGNED.toArray(Format[]::new)));
  private static final Profile SIGNED_IN_BASE64 = SIGNED.with(ProfileBuilder::readBase64);
  static final List<byte[]> ORIGINALS =
      List.of(new byte[0], utf8("abc"), order(1), new byte[1000], Samples.noise(40, 1));

  /** Valid values to mutate. */
  abstract List<byte[]> seeds();

  /** Returns what the target's main profile reads, or nothing if it refuses the input. */
  abstract Optional<byte[]> run(byte[] input);

  /** Jazzer's entry point. */
  public static void fuzzerTestOneInput(byte[] input) {
    named(System.getProperty("fuzz.target")).run(input);
  }

  /** Writes the seeds of the target {@code args[0]} into the folder {@code args[1]}. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[1]));
    List<byte[]> seeds = named(args[0]).seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(folder.resolve("seed-" + i), seeds.get(i));
    }
  }

  private static FuzzTarget named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  private static List<byte[]> inFormats(List<Format> formats) {
    List<byte[]> seeds = new ArrayList<>();
    formats.forEach(format -> ORIGINALS.forEach(original -> seeds.add(as(format, original))));
    return seeds;
  }

  private static <T> Optional<T> attempt(Supplier<T> call) {
    try {
      return Optional.of(call.get());
    } catch (BlobpressException e) {
      return Optional.empty();
    }
  }

  private static void checkEqual(byte[] expected, byte[] actual) {
    check(Arrays.equals(expected, actual), "two ways of reading give different bytes");
  }

  private static void check(boolean condition, String finding) {
    if (!condition) {
      throw new AssertionError(finding);
    }
  }
}
