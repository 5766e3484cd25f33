package io.blobpress.internal.phrase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.internal.Fault;
import io.blobpress.testing.Samples;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** {@link Checks} fails on any outcome but a fault or the stated length, from both decoders. */
class PhraseDamageTest {
  private static final byte[] STORED = PhraseTrainer.train(Samples.orders(30));
  private static final Checks CHECKS = Checks.of(STORED);
  private static final byte[] VALUE = Samples.orders(40).get(39);
  private static final byte[] PAYLOAD = CHECKS.roundTrip(VALUE);

  @Test
  void decompress_everyFlippedBitAndCut() {
    for (int seed = 0; seed < 12; seed++) {
      Checks checks = seed == 0 ? CHECKS : Checks.of(RandomModels.model(seed));
      byte[] value = seed == 0 ? VALUE : RandomModels.value(new Random(seed), 60);
      byte[] payload = checks.roundTrip(value);
      for (int bit = 0; bit < 8 * payload.length; bit++) {
        checks.tryDecode(flip(payload, bit), value.length);
        checks.tryDecode(Arrays.copyOf(payload, bit / 8), value.length);
      }
    }
  }

  @Test
  void decompress_cutPayloadNamesTheCause() {
    assertThatThrownBy(() -> CHECKS.model().decompress(new byte[0], 0, PhraseModel.MAX_LENGTH))
        .isInstanceOf(Fault.class)
        .hasMessageContaining("ends too soon");
  }

  @Test
  void decompress_paddedPayload() {
    byte[] padded = Arrays.copyOf(PAYLOAD, PAYLOAD.length + 8);
    assertThatThrownBy(() -> CHECKS.model().decompress(padded, 0, VALUE.length))
        .isInstanceOf(Fault.class)
        .hasMessageContaining("extra bytes");
  }

  @Test
  void decompress_wrongLength() {
    for (int length = 0; length < 2 * VALUE.length; length++) {
      CHECKS.tryDecode(PAYLOAD, length);
    }
    assertThat(CHECKS.tryDecode(PAYLOAD, Integer.MAX_VALUE)).isEmpty();
  }

  @Test
  void parse_everyFlippedBit() {
    byte[] model =
        IntStream.range(0, 1000)
            .mapToObj(RandomModels::model)
            .filter(bytes -> bytes.length > 750 && bytes.length < 900)
            .findFirst()
            .orElseThrow();
    int refused = 0;
    for (int bit = 0; bit < 8 * model.length; bit++) {
      byte[] damaged = flip(model, bit);
      PhraseFuzzTarget.fuzzerTestOneInput(damaged);
      refused += Checks.tryParse(damaged).isEmpty() ? 1 : 0;
    }
    assertThat(refused).isBetween(40, 8 * model.length - 1);
  }

  @Test
  void parse_everyCutAndPadding() {
    for (int size = 0; size <= STORED.length + 1; size++) {
      assertThat(Checks.tryParse(Arrays.copyOf(STORED, size)).isPresent())
          .isEqualTo(size == STORED.length);
    }
  }

  @Test
  void parse_newerVersion() {
    byte[] newer = STORED.clone();
    newer[4] = 2;
    assertThatThrownBy(() -> PhraseModel.parse(newer))
        .isInstanceOf(Fault.class)
        .hasMessageContaining("upgrade");
  }

  @Test
  void parse_phrasesThatDoubleWithoutEnd() {
    assertRefused(
        "too long",
        out -> {
          out.number(60);
          for (int i = 0; i < 120; i++) {
            out.number(i < 2 ? 'a' : Phrases.NONE + i / 2);
          }
        });
  }

  @Test
  void parse_treeWithoutEnd() {
    assertRefused(
        "the number of children",
        out -> {
          out.putBytes(new byte[4 + 16]);
          out.number(1);
          for (int i = 0; i < 100_000; i++) {
            out.putBytes(new byte[] {0, 1, 0, 0});
          }
        });
  }

  @Test
  void parse_tooLarge() {
    assertRefused("larger than", out -> out.putBytes(new byte[PhraseModel.MAX_STORED_SIZE]));
  }

  @Test
  void fuzzTarget_seedsAndMutationsOfThem() {
    Random random = new Random(1);
    assertThat(PhraseFuzzTarget.seeds())
        .isNotEmpty()
        .allSatisfy(
            seed ->
                random
                    .ints(20, 0, 8 * seed.length)
                    .forEach(bit -> PhraseFuzzTarget.fuzzerTestOneInput(flip(seed, bit))));
  }

  private static void assertRefused(String finding, Consumer<ModelOutput> body) {
    ModelOutput out = new ModelOutput();
    PhraseModel.writeHeader(out);
    body.accept(out);
    assertThat(Checks.tryParse(out.toBytes())).isEmpty();
    assertThatThrownBy(() -> PhraseModel.parse(out.toBytes())).hasMessageContaining(finding);
  }

  private static byte[] flip(byte[] bytes, int bit) {
    byte[] flipped = bytes.clone();
    flipped[bit / 8] ^= (byte) (1 << (bit % 8));
    return flipped;
  }
}
