package io.blobpress.migrations.functions;

import static io.blobpress.migrations.functions.SqlDecoder.envelope;
import static io.blobpress.migrations.functions.SqlDecoder.sha256;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.Profile;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.internal.phrase.PhraseModel;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The functions against the Java decoder. */
class DecodeFunctionTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Path GOLDEN =
      Prerequisites.projectRoot().resolve("core/src/test/resources/golden");

  private SqlDecoder sql;
  private Blobpress press;
  private Profile plain;

  @BeforeEach
  void install(TestDatabase db) {
    sql = SqlDecoder.install(db);
    press =
        Blobpress.builder()
            .dictionaries(db.dataSource())
            .defaults(p -> p.read(Format.BLOBPRESS, Format.GZIP, Format.ZLIB))
            .build();
    plain = press.profile(Blobpress.DEFAULT_PROFILE);
  }

  @AfterEach
  void close() {
    press.close();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void nullValue_givesNull(TestDatabase db) {
    assertThat(db.query("SELECT num_nulls(blobpress_decode(NULL), blobpress_decode_text(NULL))"))
        .containsExactly(2);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void goldenEnvelopes_giveTheirBytesAndText() throws IOException {
    press.dictionaries().importFrom(GOLDEN.resolve("dictionaries"));
    for (List<String> golden : rows("envelopes-v1.tsv")) {
      byte[] stored = HEX.parseHex(golden.get(3));
      assertThat(sql.decode(stored)).as(golden.get(0)).isEqualTo(golden.get(1));
      if (!golden.get(2).equals("-") && !press.decodeText(stored).contains("\0")) {
        assertThat(sql.decodeText(List.of(stored)))
            .as(golden.get(0))
            .containsExactly(golden.get(2));
      }
    }
  }

  /** The random models among them use every question, depth and weight. */
  @DatabaseTest(Engine.POSTGRESQL)
  void goldenPhraseModels_readGoldenAndRandomValues(TestDatabase db) throws IOException {
    List<List<String>> goldens = rows("phrase/values-v1.tsv");
    for (String name : goldens.stream().map(golden -> golden.get(0)).distinct().toList()) {
      byte[] content = Files.readAllBytes(GOLDEN.resolve("phrase").resolve(name));
      PhraseModel model = PhraseModel.parse(content);
      String id = sql.insert(content, Codec.PHRASE);
      List<byte[]> stored = new ArrayList<>();
      for (List<String> golden : goldens) {
        if (golden.get(0).equals(name)) {
          byte[] payload = HEX.parseHex(golden.get(4).replace("-", ""));
          byte[] original = model.decompress(payload, 0, Integer.parseInt(golden.get(2)));
          assertThat(sha256(original)).isEqualTo(golden.get(3));
          stored.add(envelope(0x4C, id, payload, original));
        }
      }
      sql.assertReadsAs(press, stored);

      assertThat(db.query("SELECT blobpress_prepare()")).containsExactly(1);
      Random random = new Random(name.hashCode());
      for (int i = 0; i < 20; i++) {
        byte[] value = fewBytesWithRepeats(random, i == 0 ? 10_000 : random.nextInt(300));
        byte[] out = new byte[20 * value.length + 20];
        stored.add(
            envelope(
                0x4C, id, Arrays.copyOf(out, model.compress(value, out, 0, out.length)), value));
      }
      sql.assertReadsAs(press, stored);
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void sharedSets_inEveryCodec(TestDatabase db) {
    Samples.corpus()
        .forEach(
            (name, rows) -> {
              List<byte[]> training = spread(rows, 0, 150_000, 72);
              List<Profile> profiles = new ArrayList<>(plainProfiles());
              profiles.addAll(SqlDecoder.train(press, db.dataSource(), name, training));
              List<byte[]> stored = new ArrayList<>();
              for (Profile profile : profiles) {
                spread(rows, 1, 10_000, 2).forEach(row -> stored.add(profile.encode(row)));
              }
              assertThat(stored)
                  .map(value -> press.inspect(value).codec().orElseThrow())
                  .contains(Codec.values());
              sql.assertReadsAs(press, stored);
            });
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void randomValues_inEveryCodecWithoutADictionary() {
    List<byte[]> stored = new ArrayList<>();
    for (RandomValues shape : RandomValues.values()) {
      for (Profile profile : plainProfiles()) {
        Stream.of(0, 1, 40, 300, 5000).forEach(n -> stored.add(profile.encode(shape.value(n, 1))));
      }
      byte[] overAWindow = shape.value(80_000, 2);
      stored.add(plain.with(p -> p.codec(Codec.LZ4).level(9)).encode(overAWindow));
      stored.add(plain.with(p -> p.codec(Codec.DEFLATE).level(9)).encode(overAWindow));
    }
    sql.assertReadsAs(press, stored);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void zlib_ofStoredFixedDynamicAndEmptyBlocks() throws IOException {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    Deflater deflater = new Deflater();
    try (DeflaterOutputStream out = new DeflaterOutputStream(stored, deflater, true)) {
      for (int i = 0; i < 18; i++) {
        deflater.setLevel(i % 3 * 4);
        deflater.setStrategy(i / 6);
        out.write(RandomValues.ORDERS.value(i % 2 == 0 ? 20 : 4000, i));
        out.flush();
      }
    } finally {
      deflater.end();
    }
    sql.assertReadsAs(press, List.of(stored.toByteArray()));
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void gzip_ofSeveralMembersWithEveryHeaderField() {
    ByteArrayOutputStream stored = new ByteArrayOutputStream();
    for (int flags = 0; flags < 32; flags++) {
      byte[] member = plain.with(p -> p.write(Format.GZIP)).encodeText("ü".repeat(flags));
      member[3] = (byte) flags;
      ByteArrayOutputStream header = new ByteArrayOutputStream();
      header.write(member, 0, 10);
      header.writeBytes(HEX.parseHex((flags & 4) == 0 ? "" : "040041420000"));
      header.writeBytes(HEX.parseHex((flags & 8) == 0 ? "" : "612e74787400"));
      header.writeBytes(HEX.parseHex((flags & 16) == 0 ? "" : "00"));
      if ((flags & 2) != 0) {
        CRC32 crc = new CRC32();
        crc.update(header.toByteArray());
        header.write((int) crc.getValue());
        header.write((int) crc.getValue() >> 8);
      }
      stored.writeBytes(header.toByteArray());
      stored.write(member, 10, member.length - 10);
    }
    sql.assertReadsAs(press, List.of(stored.toByteArray()));
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void text_followsTheMarkAndTheByteOrderMark() {
    List<byte[]> stored = new ArrayList<>();
    for (String text : List.of("", "größe \\u0041 € 東京 😀")) {
      for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE")) {
        byte[] marked = ("\uFEFF" + text).getBytes(Charset.forName(charset));
        Stream.of(1, 2, 3).forEach(mark -> stored.add(withMark(mark, marked)));
        stored.add(plain.with(p -> p.write(Format.GZIP)).encode(marked));
        stored.add(plain.with(p -> p.write(Format.ZLIB)).encode(marked));
      }
      stored.add(withMark(0, ("\uFEFF" + text).getBytes(UTF_8)));
      stored.add(withMark(1, text.getBytes(UTF_8)));
      stored.add(withMark(2, text.getBytes(UTF_16LE)));
      stored.add(withMark(3, text.getBytes(Charset.forName("windows-1252"))));
    }
    assertThat(sql.decodeText(stored))
        .isEqualTo(stored.stream().map(v -> sha256(press.decodeText(v).getBytes(UTF_8))).toList());
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void text_thatIsInvalidOrHoldsAZero_isRefused() {
    List<byte[]> invalid =
        List.of(
            withMark(0, HEX.parseHex("61ff")),
            withMark(1, HEX.parseHex("fffe000000001100")),
            withMark(2, HEX.parseHex("610062")),
            withMark(2, HEX.parseHex("3dd86100")),
            withMark(2, HEX.parseHex("3dd8")),
            withMark(2, HEX.parseHex("00de")),
            withMark(3, HEX.parseHex("81")));
    for (byte[] value : invalid) {
      assertThatThrownBy(() -> press.decodeText(value)).isInstanceOf(BlobpressException.class);
    }
    assertThat(sql.decodeText(invalid))
        .allMatch(outcome -> outcome.matches("22... .*(UTF|WIN1252).*"));
    assertThat(sql.decodeText(List.of(withMark(0, new byte[1]), withMark(2, new byte[2]))))
        .allMatch(outcome -> outcome.startsWith("22021 value holds the character U+0000"));
  }

  private List<Profile> plainProfiles() {
    return Stream.concat(
            Stream.of(Codec.STORED, Codec.DEFLATE, Codec.LZ4, Codec.ZSTD)
                .map(codec -> plain.with(p -> p.codec(codec).minSavings(0))),
            Stream.of(Format.GZIP, Format.ZLIB).map(format -> plain.with(p -> p.write(format))))
        .toList();
  }

  private static byte[] withMark(int mark, byte[] original) {
    return envelope(0x40 | mark << 4, "", original, original);
  }

  /** Rows from all over a set, of about so many bytes together. */
  private static List<byte[]> spread(List<byte[]> rows, int first, int bytes, int leastRows) {
    long total = rows.stream().mapToLong(row -> row.length).sum();
    int step = (int) Math.max(2, Math.min(total / bytes, rows.size() / leastRows));
    return Stream.iterate(first, i -> i < rows.size(), i -> i + step).map(rows::get).toList();
  }

  private static byte[] fewBytesWithRepeats(Random random, int length) {
    byte[] value = new byte[length];
    int period = 1 + random.nextInt(40);
    for (int i = 0; i < length; i++) {
      value[i] =
          i >= period && random.nextInt(5) > 0 ? value[i - period] : (byte) random.nextInt(4);
    }
    return value;
  }

  private static List<List<String>> rows(String file) throws IOException {
    List<String> lines = Files.readAllLines(GOLDEN.resolve(file));
    assertThat(lines).hasSizeGreaterThan(10);
    return lines.stream().skip(1).map(line -> List.of(line.split("\t", -1))).toList();
  }
}
