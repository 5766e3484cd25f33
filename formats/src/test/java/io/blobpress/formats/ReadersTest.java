package io.blobpress.formats;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadersTest {
  private static final byte[] ORDER = Samples.orders(1).get(0);

  /** Several blocks in every format, one of which does not compress. */
  private static final byte[] LONG =
      join(
          join(Samples.orders(300).toArray(byte[][]::new)),
          Samples.noise(140_000, 1),
          new byte[70_000],
          ORDER);

  private final Profile none = Blobpress.builder().build().profile("test");
  private final Profile all = none.with(p -> p.read(EnumSet.allOf(Format.class)).readBase64());

  @ParameterizedTest
  @EnumSource
  void decode_aloneOrAmongAllFormats(Producer producer) {
    Profile alone = none.with(p -> p.read(producer.format));
    for (byte[] original : List.of(ORDER, LONG, Samples.noise(70, 2))) {
      byte[] stored = producer.compress(original);

      assertThat(Arrays.equals(alone.decode(stored), original)).isTrue();
      assertThat(Arrays.equals(all.decode(stored), original)).isTrue();
      assertThat(Arrays.equals(all.decode(Base64.getEncoder().encode(stored)), original)).isTrue();
    }
    for (int size : new int[] {0, 1, 10, 32}) {
      assertThat(alone.decode(producer.compress(Arrays.copyOf(ORDER, size))))
          .isEqualTo(Arrays.copyOf(ORDER, size));
    }
  }

  @ParameterizedTest
  @EnumSource
  void decode_everyCutIsAnErrorThoughPlainIsRead(Producer producer) {
    Profile alone = none.with(p -> p.read(producer.format));
    Profile withPlain = none.with(p -> p.read(producer.format, Format.PLAIN));
    byte[] stored = producer.compress(ORDER);
    // A snappy stream's header alone is the empty value.
    for (int length = producer == Producer.SNAPPY_FRAMED ? 11 : 17;
        length < stored.length;
        length++) {
      byte[] cut = Arrays.copyOf(stored, length);

      assertThatThrownBy(() -> alone.decode(cut), "%d bytes", length)
          .isInstanceOf(CorruptValueException.class);
      assertThatThrownBy(() -> withPlain.decode(cut), "%d bytes, with plain", length)
          .isInstanceOf(CorruptValueException.class);
    }
  }

  @ParameterizedTest
  @EnumSource
  void decode_flippedBitGivesNoWrongBytesWhereThereIsAChecksum(Producer producer) {
    Profile alone = none.with(p -> p.read(producer.format));
    byte[] stored = producer.compress(ORDER);
    int refused = 0;
    for (int bit = 0; bit < 8 * stored.length; bit += 5) {
      byte[] damaged = stored.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      try {
        byte[] read = alone.decode(damaged);
        // Framed snappy has chunk types that a reader must skip.
        if (producer.hasChecksum && !(producer == Producer.SNAPPY_FRAMED && bit == 87)) {
          assertThat(read).as("bit %d", bit).isEqualTo(ORDER);
        }
      } catch (BlobpressException e) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @ParameterizedTest
  @EnumSource
  void decode_trailingBytes(Producer producer) {
    Profile alone = none.with(p -> p.read(producer.format));
    for (byte[] original : List.of(ORDER, LONG)) {
      byte[] stored = producer.compress(original);
      for (byte[] tail : List.of(new byte[] {7}, Samples.noise(300, 3))) {
        assertThatThrownBy(() -> alone.decode(join(stored, tail)))
            .isInstanceOf(BlobpressException.class);
      }
      if (producer != Producer.BROTLI) {
        assertThat(Arrays.equals(alone.decode(join(stored, new byte[9])), original)).isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(to = "XZ")
  void decode_severalStreams(Producer producer) {
    assertThat(all.decode(join(producer.compress(ORDER), producer.compress(ORDER))))
        .isEqualTo(join(ORDER, ORDER));
  }

  @ParameterizedTest
  @EnumSource
  void decode_sizeLimit(Producer producer) {
    Blobpress press =
        Blobpress.builder().maxValueSize(100_000).defaults(p -> p.read(producer.format)).build();
    byte[] over = producer.compress(new byte[100_001]);

    assertThat(press.decode(producer.compress(new byte[100_000]))).hasSize(100_000);
    assertThatThrownBy(() -> press.decode(over)).isInstanceOf(ValueTooLargeException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "SNAPPY, 8084af5f 08 616263",
    "LENGTH_LZ4, 00c2eb0b 30 616263",
    "QT, 0bebc200 789c4b4c4a0600024d0127"
  })
  void decode_statedLengthIsNeverAllocated(Format format, String hex) {
    Profile alone = none.with(p -> p.read(format));
    byte[] liar = HexFormat.of().parseHex(hex.replace(" ", ""));
    long before = allocated();

    assertThatThrownBy(() -> alone.decode(liar)).isInstanceOf(BlobpressException.class);
    assertThat(allocated() - before).isLessThan(20_000_000);
  }

  @Test
  void decode_xzDictionaryOfOneGibIsNotAllocated() {
    byte[] stored = Producer.XZ.compress(ORDER);
    stored[16] = 36;
    CRC32 crc = new CRC32();
    crc.update(stored, 12, 8);
    ByteBuffer.wrap(stored).order(LITTLE_ENDIAN).putInt(20, (int) crc.getValue());
    long before = allocated();

    assertThat(all.decode(stored)).isEqualTo(ORDER);
    assertThat(allocated() - before).isLessThan(20_000_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lz4 -B4 -BD -BX --content-size",
        "lz4 -9 -B4 -BD --no-frame-crc",
        "bzip2 -1",
        "xz -9 -T2 --block-size=64KiB -C sha256",
        "xz --x86 --lzma2 -C none"
      })
  void decode_fromTheStockTool(String command, @TempDir Path folder) throws Exception {
    String tool = command.substring(0, command.indexOf(' '));
    Prerequisites.require(
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .anyMatch(bin -> Files.isExecutable(Path.of(bin, tool))),
        tool + " is not installed");
    List<String> words = new ArrayList<>(List.of(command.split(" ", -1)));
    words.addAll(List.of("-c", Files.write(folder.resolve("value"), LONG).toString()));
    Process process = new ProcessBuilder(words).start();

    assertThat(Arrays.equals(all.decode(process.getInputStream().readAllBytes()), LONG)).isTrue();
    assertThat(process.waitFor()).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void decode_formatNotNamedStaysAsItIs(Producer producer) {
    byte[] stored = producer.compress(ORDER);

    assertThat(none.with(p -> p.read(Format.PLAIN)).decode(stored)).isEqualTo(stored);
    if (producer != Producer.QT && producer != Producer.ZLIB_UNFINISHED) {
      assertThat(none.with(p -> p.read(Format.values())).decode(stored)).isEqualTo(stored);
    }
    if (producer.format.hasSignature()) {
      assertThat(Blobpress.builder().build().inspect(stored).format()).isEqualTo(producer.format);
      assertThatThrownBy(() -> none.decode(stored))
          .hasMessageContaining("read(Format." + producer.format.name() + ")");
    }
  }

  @Test
  void decode_plainTextAmongAllFormats() {
    for (byte[] text :
        Stream.concat(
                Samples.logRecords(200).stream(),
                Stream.of("BZh91AY&SY is bzip2", "LZ4Block is a magic", "x^2")
                    .map(s -> s.getBytes(UTF_8)))
            .toList()) {
      assertThat(all.decode(text)).isEqualTo(text);
    }
  }

  @Test
  void decode_textThatIsAlsoBrotli() {
    assertThatThrownBy(() -> all.decode(";".getBytes(UTF_8)))
        .hasMessageContaining("valid both as plain text and as raw brotli");
  }

  @Test
  void decode_unfinishedZlibAsZlib() {
    assertThatThrownBy(
            () ->
                none.with(p -> p.read(Format.ZLIB))
                    .decode(Producer.ZLIB_UNFINISHED.compress(ORDER)))
        .isInstanceOf(CorruptValueException.class)
        .hasMessageContaining("read(Format.ZLIB_UNFINISHED)");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 256, 515, 768, 65_536, 131_072})
  void inspect_tellsQtFromMysql(int size) {
    Profile mysql = none.with(p -> p.write(Format.MYSQL));
    for (byte[] original : List.of(new byte[size], Samples.noise(size, 1))) {
      byte[] qt = Producer.QT.compress(original);

      assertThat(Blobpress.builder().build().inspect(qt).format()).isEqualTo(Format.QT);
      assertThat(Blobpress.builder().build().inspect(mysql.encode(original)).format())
          .isEqualTo(Format.MYSQL);
      assertThatThrownBy(() -> mysql.decode(qt)).hasMessageContaining("looks like qt");
    }
  }

  @Test
  void decode_samplesOfOtherPrograms() throws IOException {
    Path folder = Prerequisites.sharedFolder("foreign-more");
    List<String[]> rows =
        Files.readAllLines(folder.resolve("MANIFEST.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(row -> row[1].startsWith("--from"))
            .toList();
    assertThat(rows).isNotEmpty();
    for (String[] row : rows) {
      byte[] stored = Files.readAllBytes(folder.resolve(row[0] + ".bin"));
      Profile profile = none.with(p -> configure(p, row[1].split(" ", -1)));

      assertThat(profile.decode(stored))
          .as(row[0])
          .isEqualTo(Files.readAllBytes(folder.resolve(row[0] + ".expected")));
    }
  }

  private static void configure(ProfileBuilder profile, String[] options) {
    List<String> names = List.of(options[1].split(",", -1));
    profile.read(
        Stream.of(Format.values())
            .filter(
                format ->
                    names.contains(format.toString())
                        || (names.contains("auto") && format.hasSignature()))
            .collect(Collectors.toSet()));
    Stream.of(Wrapper.values())
        .filter(wrapper -> names.contains(wrapper.toString()))
        .forEach(profile::readWrapped);
    if (options.length > 2) {
      profile.readPrefix(HexFormat.of().parseHex(options[3]));
    }
  }

  private static long allocated() {
    return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
        .getCurrentThreadAllocatedBytes();
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Stream.of(parts).forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }
}
