package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Prerequisites;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every release reads what earlier ones wrote. Lines are added to the file, and never changed. */
class GoldenEnvelopeTest {
  record Golden(String name, String storedHex, String originalSha256, String textSha256) {
    byte[] stored() {
      return HexFormat.of().parseHex(storedHex);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Golden> goldens() throws IOException {
    try (InputStream in =
        GoldenEnvelopeTest.class.getResourceAsStream("/golden/envelopes-v1.tsv")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .skip(1)
          .map(line -> line.split("\t", -1))
          .map(cells -> new Golden(cells[0], cells[3], cells[1], cells[2]));
    }
  }

  @ParameterizedTest
  @MethodSource("goldens")
  void decode_givesTheOriginalBytesAndText(Golden golden) throws Exception {
    try (Blobpress press =
        Blobpress.builder().dictionariesFromClasspath("golden/dictionaries").build()) {
      assertThat(sha256(press.decode(golden.stored()))).isEqualTo(golden.originalSha256());
      if (!golden.textSha256().equals("-")) {
        assertThat(sha256(press.decodeText(golden.stored()).getBytes(UTF_8)))
            .isEqualTo(golden.textSha256());
      }
    }
  }

  /** A second decoder, written from docs/format.md with the JDK and the stock zstd tool. */
  @ParameterizedTest
  @MethodSource("goldens")
  void formatPage_isEnoughToDecode(Golden golden, @TempDir Path folder) throws Exception {
    ByteBuffer in = ByteBuffer.wrap(golden.stored());
    assertThat(in.getShort()).isEqualTo((short) 0xC1DF);
    int descriptor = in.get() & 0xFF;
    int length = 0;
    for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
      next = in.get() & 0xFF;
      length |= (next & 0x7F) << shift;
    }
    String dictionary = (descriptor & 8) == 0 ? null : HexFormat.of().toHexDigits(in.getInt());
    CRC32C crc = new CRC32C();
    crc.update(golden.stored(), 0, in.position());
    int stated = in.getInt();
    byte[] payload = Arrays.copyOfRange(golden.stored(), in.position(), in.limit());
    byte[] original =
        switch (descriptor & 7) {
          case 0 -> payload;
          case 1 ->
              new InflaterInputStream(new ByteArrayInputStream(payload), new Inflater(true))
                  .readAllBytes();
          case 2 ->
              net.jpountz.lz4.LZ4Factory.safeInstance()
                  .safeDecompressor()
                  .decompress(payload, length);
          default -> zstdTool(payload, dictionary, folder);
        };
    if ((descriptor & 7) != 0) {
      crc.update(payload);
    }
    crc.update(original);

    assertThat(original).hasSize(length);
    assertThat((int) crc.getValue()).isEqualTo(stated);
    assertThat(sha256(original)).isEqualTo(golden.originalSha256());
  }

  private static byte[] zstdTool(byte[] payload, String dictionary, Path folder) throws Exception {
    Path frame = Files.write(folder.resolve("value.zst"), HexFormat.of().parseHex("28b52ffd"));
    Files.write(frame, payload, StandardOpenOption.APPEND);
    List<String> command = new ArrayList<>(List.of("zstd", "-dc", frame.toString()));
    if (dictionary != null) {
      command.addAll(
          List.of(
              "-D",
              Path.of(
                      GoldenEnvelopeTest.class
                          .getResource("/golden/dictionaries/" + dictionary + ".zdict")
                          .toURI())
                  .toString()));
    }
    try {
      return new ProcessBuilder(command).start().getInputStream().readAllBytes();
    } catch (IOException e) {
      Prerequisites.require(false, "the zstd tool is not installed");
      throw e;
    }
  }

  private static String sha256(byte[] bytes) throws NoSuchAlgorithmException {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }
}
