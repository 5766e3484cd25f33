package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static io.blobpress.testing.Engine.H2;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.format.Codec;
import io.blobpress.format.ValueInfo;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;

/** When a profile gets a phrase model, and which values then use it. */
class PhraseTrainingTest {
  private TestDatabase database;

  @BeforeEach
  void createTables(TestDatabase testDatabase) {
    database = testDatabase;
    database.createLibraryTables();
  }

  private Blobpress node() {
    return Node.withPhrase(database.dataSource());
  }

  private static Codec codecOf(Blobpress node, byte[] value) {
    byte[] stored = node.encode(value);
    assertThat(node.decode(stored)).isEqualTo(value);
    return node.inspect(stored).codec().orElseThrow();
  }

  @DatabaseTest(H2)
  void encode_unsuitedValues_goThroughZstdAndAreNoLarger() {
    try (Blobpress node = node()) {
      byte[] order = Node.ORDER.getBytes(UTF_8);
      assertThat(codecOf(node, order)).isEqualTo(Codec.ZSTD);
      Node.publishModel(node, Node.ORDERS);
      Profile zstd = node.profile(DEFAULT_PROFILE).with(p -> p.codec(Codec.ZSTD));

      assertThat(codecOf(node, order)).isEqualTo(Codec.PHRASE);
      assertThat(node.encode(order).length).isLessThan(zstd.encode(order).length);
      assertThat(codecOf(node, Samples.noise(500, 1))).isEqualTo(Codec.STORED);
      for (String unsuited : List.of(Node.ORDER.repeat(400), "\u4e2d\u6587 \u0436".repeat(50))) {
        byte[] stored = node.encodeText(unsuited);
        assertThat(stored.length).isLessThanOrEqualTo(zstd.encodeText(unsuited).length);
        assertThat(node.decodeText(stored)).isEqualTo(unsuited);
      }
      assertThat(node.inspect(node.encodeText(Node.ORDER.repeat(400))).dictionaryId())
          .isPresent()
          .isEqualTo(node.dictionaries().activeId(DEFAULT_PROFILE, Codec.ZSTD));
    }
  }

  @DatabaseTest(H2)
  void encode_valuesThatRepeatThemselves_areHardlyLargerThanWithZstd() {
    try (Blobpress node = node()) {
      Node.publishModel(node, Node.ORDERS);
      Profile zstd = node.profile(DEFAULT_PROFILE).with(p -> p.codec(Codec.ZSTD));

      for (String unit : List.of("\0", "0,", "hello there, 12345 ", Node.ORDER)) {
        for (int length = 500; length < 65_536; length *= 2) {
          String value = unit.repeat(length / unit.length());
          assertThat(node.encodeText(value).length)
              .isLessThanOrEqualTo(zstd.encodeText(value).length + 64);
        }
      }
    }
  }

  @DatabaseTest(H2)
  void decode_everyCutAndFlippedBit_fails() {
    try (Blobpress node = node()) {
      Node.publishModel(node, Node.ORDERS);
      byte[] stored = node.encodeText(Node.ORDER);
      for (int bit = 0; bit < stored.length * 8; bit++) {
        byte[] flipped = stored.clone();
        flipped[bit / 8] ^= (byte) (1 << (bit % 8));
        byte[] cut = Arrays.copyOf(stored, bit / 8);
        assertThatThrownBy(() -> node.decode(flipped)).isInstanceOf(BlobpressException.class);
        assertThatThrownBy(() -> node.decode(cut)).isInstanceOf(BlobpressException.class);
      }
      stored[2]--; // The descriptor now says zstd.
      assertThatThrownBy(() -> node.decode(stored))
          .isInstanceOf(CorruptValueException.class)
          .hasMessageContaining("a dictionary of phrase");
    }
  }

  @DatabaseTest(H2)
  void train_modelDoesNotRepayItsSize_givesTheDictionaryOfAZstdProfile() {
    try (Blobpress node = node();
        Blobpress zstd = Node.on(database)) {
      List<byte[]> few = Samples.orders(40);
      TrainingResult result = node.dictionaries().train(DEFAULT_PROFILE, few);

      assertThat(result.explanation()).contains("too little data yet to repay");
      assertThat(result.dictionaryId())
          .isEqualTo(zstd.dictionaries().train("other", few).dictionaryId());
      assertThat(database.query("SELECT id FROM blobpress_models")).isEmpty();
    }
  }

  @DatabaseTest(H2)
  void train_rowsAreLikeTheirNeighboursOnly_publishesNoModel() {
    List<byte[]> twins =
        IntStream.range(0, 360)
            .mapToObj(
                i -> {
                  byte[] row = Samples.noise(200, i / 10);
                  row[0] = (byte) i;
                  return row;
                })
            .toList();
    try (Blobpress node = node()) {
      assertThat(node.dictionaries().train(DEFAULT_PROFILE, twins, 1 << 30).explanation())
          .contains("has to save 10% over zstd");
      assertThat(database.query("SELECT id FROM blobpress_models")).isEmpty();
    }
  }

  @DatabaseTest(H2)
  void train_again_keepsTheModelUntilTheRowsChange() {
    try (Blobpress node = node()) {
      String first = Node.publishModel(node, Node.ORDERS);
      byte[] stored = node.encodeText(Node.ORDER);

      assertThat(node.dictionaries().train(DEFAULT_PROFILE, Node.ORDERS, 1 << 30).outcome())
          .isEqualTo(TrainingResult.Outcome.NO_GAIN);
      assertThat(node.dictionaries().activeId(DEFAULT_PROFILE)).contains(first);
      // Too few for a model, so a dictionary takes the old model's place.
      String dictionary = Node.publish(node, Node.LOGS.subList(0, 35));
      assertThat(node.dictionaries().activeId(DEFAULT_PROFILE)).contains(dictionary);
      assertThat(Node.publishModel(node, Node.LOGS)).isNotEqualTo(first);
      assertThat(node.decodeText(stored)).isEqualTo(Node.ORDER);
    }
  }

  @DatabaseTest(H2)
  void autoTrain_fromADictionaryAndThroughDrift_publishesModels() {
    try (Blobpress earlier = Node.on(database)) {
      Node.publish(earlier, Samples.orders(1000));
    }
    try (Blobpress node =
        Blobpress.builder()
            .dictionaries(database.dataSource())
            .dictionaryRefresh(Duration.ofMillis(100))
            .defaults(all -> all.codec(Codec.PHRASE).autoTrain(200, Duration.ZERO))
            .build()) {
      String first = writeUntilModel(node, Samples::order, "");
      assertThat(writeUntilModel(node, Samples::logRecord, first)).isNotEqualTo(first);
    }
  }

  @DatabaseTest
  void autoTrain_unmigratedTables_givesADictionaryAndSaysWhatToMigrate() {
    database.execute("DROP TABLE blobpress_profile_models");
    database.execute("DROP TABLE blobpress_models");
    try (LoggedWarnings warnings = LoggedWarnings.collect();
        Blobpress node =
            Node.builder(database.dataSource())
                .dictionaryRefresh(Duration.ofMillis(50))
                .defaults(all -> all.codec(Codec.PHRASE).autoTrain(100, Duration.ofDays(1)))
                .build()) {
      Node.ORDERS.forEach(node::encode);

      Node.await("the warning", () -> !warnings.messages().isEmpty());
      assertThat(warnings.messages()).singleElement().asString().contains("V3__models.sql");
      assertThat(node.dictionaries().list()).hasSize(1);
      Node.await("the dictionary", () -> !Node.writesWith(node).equals("none"));
    }
  }

  private static String writeUntilModel(Blobpress node, IntFunction<String> rows, String old) {
    AtomicInteger seed = new AtomicInteger(5000);
    Node.await(
        "a new model",
        () -> {
          for (int i = 0; i < 10; i++) {
            byte[] unused = node.encodeText(rows.apply(seed.incrementAndGet()));
          }
          ValueInfo info = node.inspect(node.encodeText(rows.apply(seed.incrementAndGet())));
          return info.codec().orElseThrow() == Codec.PHRASE
              && !info.dictionaryId().orElseThrow().equals(old);
        });
    return node.dictionaries().activeId(DEFAULT_PROFILE).orElseThrow();
  }

  @DatabaseTest(H2)
  void streamsAndH2Functions_withAModel() throws IOException {
    try (Blobpress node = node()) {
      Node.publishModel(node, Node.ORDERS);
      byte[] order = Node.ORDER.getBytes(UTF_8);
      StreamStore streams = StreamStore.create(node, database.dataSource());
      streams.writer("file").write(out -> out.write(order));
      database.execute("CREATE ALIAS READ_TEXT FOR 'io.blobpress.h2.H2Functions.decodeText'");
      byte[] stored = node.encode(order);

      assertThat(database.query("SELECT READ_TEXT(?) FROM SYSTEM_RANGE(1, 2)", stored))
          .containsExactly(Node.ORDER, Node.ORDER);
      database.execute("DELETE FROM blobpress_profile_models");
      database.execute("DELETE FROM blobpress_models");
      assertThatThrownBy(() -> database.query("SELECT READ_TEXT(?)", stored))
          .hasStackTraceContaining("was not found");
      try (Blobpress bare = Blobpress.builder().build()) {
        assertThat(StreamStore.create(bare, database.dataSource()).get("file").newInputStream())
            .hasBinaryContent(order);
      }
    }
  }
}
