package io.blobpress.migrations.functions;

import static io.blobpress.migrations.functions.SqlDecoder.sha256;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

class DamagedValueFunctionTest {
  /** The functions' own errors, and not one that a built-in function raised on the way. */
  private static final Pattern CLEAR_ERROR =
      Pattern.compile("(22000|54000) (compressed value is damaged: |value |envelope has ).*");

  /** More make a longer search for values that fail in another way. */
  private static final int RANDOM_DAMAGES = Integer.getInteger("blobpress.damages", 60);

  private static final byte[] ORDER = Samples.order(5000).getBytes(UTF_8);

  private SqlDecoder sql;
  private Blobpress press;
  private Profile plain;

  @BeforeEach
  void install(TestDatabase db) {
    sql = SqlDecoder.install(db);
    press = Blobpress.builder().dictionaries(db.dataSource()).build();
    plain = press.profile(Blobpress.DEFAULT_PROFILE).with(p -> p.minSavings(0));
  }

  @AfterEach
  void close() {
    press.close();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void envelope_flippedCutOrPadded_isRefused(TestDatabase db) {
    List<Profile> profiles =
        new ArrayList<>(SqlDecoder.train(press, db.dataSource(), "orders", Samples.orders(100)));
    for (Codec codec : List.of(Codec.STORED, Codec.DEFLATE, Codec.LZ4, Codec.ZSTD)) {
      profiles.add(plain.with(p -> p.codec(codec)));
    }
    for (Profile profile : profiles) {
      byte[] stored = profile.encode(RandomValues.ORDERS.value(400, 1));
      assertThat(press.inspect(stored).codec()).contains(profile.codec());
      assertThat(sql.decode(damaged(stored))).allMatch(CLEAR_ERROR.asMatchPredicate());
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void envelope_ofAnyShapeWithRandomDamage_isRefused() {
    Random random = new Random(1);
    for (RandomValues shape : RandomValues.values()) {
      for (Codec codec : List.of(Codec.DEFLATE, Codec.LZ4, Codec.ZSTD)) {
        byte[] stored = plain.with(p -> p.codec(codec).level(9)).encode(shape.value(1500, 1));
        List<byte[]> damaged = new ArrayList<>();
        for (int i = 0; i < RANDOM_DAMAGES; i++) {
          byte[] copy = stored.clone();
          int reach = random.nextBoolean() ? copy.length : Math.min(copy.length, 40);
          copy[9 + random.nextInt(reach - 9)] ^= (byte) (1 + random.nextInt(255));
          damaged.add(copy);
        }
        assertThat(sql.decode(damaged)).allMatch(CLEAR_ERROR.asMatchPredicate());
      }
    }
  }

  /** No checksum covers a gzip header's time, for one. */
  @DatabaseTest(Engine.POSTGRESQL)
  void gzipAndZlib_flippedCutOrPadded_areRefusedOrRight() {
    byte[] original = Arrays.copyOf(ORDER, 120);
    for (Format format : List.of(Format.GZIP, Format.ZLIB)) {
      byte[] stored = plain.with(p -> p.write(format)).encode(original);
      List<String> outcomes = sql.decode(damaged(stored));
      assertThat(outcomes).allMatch(CLEAR_ERROR.asMatchPredicate().or(sha256(original)::equals));
      assertThat(outcomes.subList(8 * stored.length, outcomes.size() - 1))
          .allMatch(CLEAR_ERROR.asMatchPredicate());

      byte[] padded = Arrays.copyOf(stored, 256); // As .NET's GetBuffer() leaves it.
      assertThat(sql.decode(padded)).isEqualTo(sha256(original));
      padded[200] = 1;
      assertThat(sql.decode(padded)).matches(CLEAR_ERROR);
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void dictionary_missingOrAltered_isNamed(TestDatabase db) {
    byte[] model = {(byte) 0xC1, (byte) 0xDF, 'P', 'M', 2};
    String id = sql.insert(ORDER, Codec.ZSTD);
    db.execute("UPDATE blobpress_dictionaries SET content = substr(content, 2)");

    assertThat(sql.decode(SqlDecoder.envelope(0x4B, id, ORDER, ORDER)))
        .isEqualTo(
            "22000 dictionary %s in table public.blobpress_dictionaries does not match its SHA-256",
            id);
    assertThat(sql.decode(SqlDecoder.envelope(0x4B, "0123abcd", ORDER, ORDER)))
        .isEqualTo(
            "22000 value needs dictionary 0123abcd, which was not found in table public.blobpress_dictionaries");
    assertThat(sql.decode(SqlDecoder.envelope(0x4C, sql.insert(model, Codec.PHRASE), ORDER, ORDER)))
        .contains("a phrase model of a kind that these functions do not know");
    assertThat(db.query("SELECT blobpress_prepare()")).containsExactly(0);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void value_pastTheLimit_isRefused() {
    byte[] large = new byte[(64 << 20) + 1];
    List<byte[]> stored =
        List.of(
            plain.encode(large),
            plain.with(p -> p.write(Format.GZIP).level(1)).encode(large),
            plain.with(p -> p.write(Format.ZLIB).level(1)).encode(large));
    assertThat(sql.decode(stored))
        .containsOnly("54000 value has more than the 64 MiB that SQL decodes");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void value_inNoFormatOrFromALaterRelease_saysSo() {
    assertThat(
            sql.decode(
                List.of(new byte[0], "{}".getBytes(UTF_8), HexFormat.of().parseHex("c1df4500"))))
        .containsExactly(
            "22000 value of 0 bytes is not a Blobpress envelope, gzip or zlib",
            "22000 value of 2 bytes is not a Blobpress envelope, gzip or zlib",
            "22000 envelope has the unknown descriptor 0x45");
  }

  /** The value with each bit flipped, then cut to each length, then with one byte more. */
  private static List<byte[]> damaged(byte[] stored) {
    List<byte[]> damaged = new ArrayList<>();
    for (int bit = 0; bit < 8 * stored.length; bit++) {
      byte[] copy = stored.clone();
      copy[bit / 8] ^= (byte) (1 << bit % 8);
      damaged.add(copy);
    }
    IntStream.rangeClosed(0, stored.length + 1)
        .filter(length -> length != stored.length)
        .forEach(length -> damaged.add(Arrays.copyOf(stored, length)));
    return damaged;
  }
}
