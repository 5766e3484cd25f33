package io.blobpress.internal.phrase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.Samples;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PhraseTrainerTest {
  @Test
  void train_sameSamplesGiveTheSameBytes() {
    byte[] first = PhraseTrainer.train(Samples.orders(300));
    assertThat(PhraseTrainer.train(Samples.logRecords(300))).isNotEqualTo(first);
    assertThat(PhraseTrainer.train(Samples.orders(300))).isEqualTo(first);
  }

  /** An order has about ten bytes of chance in it, and its number. */
  @Test
  void train_ordersCostLittleMoreThanTheirChance() {
    assertThat(meanPayload(i -> Samples.order(i).getBytes(UTF_8))).isLessThan(14);
  }

  @Test
  void train_binaryRows() {
    IntFunction<byte[]> row =
        i ->
            ByteBuffer.allocate(40)
                .putLong(0xACED000573720012L)
                .put(Samples.noise(4, i * 7919L))
                .putLong(-1)
                .putInt(i % 4)
                .array();
    assertThat(meanPayload(row)).isLessThan(6.5);
  }

  @Test
  void train_fieldThatRepeatsAnotherIsNearlyFree() {
    IntFunction<byte[]> row =
        i -> {
          String id = HexFormat.of().formatHex(Samples.noise(10, i * 7919L));
          return ("{\"id\":\"" + id + "\",\"self\":\"/orders/" + id + "\"}").getBytes(UTF_8);
        };
    assertThat(meanPayload(row)).isLessThan(13);
  }

  @Test
  void train_anySamplesGiveAModelForAnyValue() {
    Random random = new Random(1);
    List<List<byte[]>> sets =
        List.of(
            List.of(),
            List.of(new byte[0], new byte[0]),
            List.of(new byte[1]),
            Collections.nCopies(50, Samples.noise(3000, 1)),
            Collections.nCopies(4, new byte[200_000]),
            IntStream.range(0, 50).mapToObj(i -> Samples.noise(i * i, i)).toList(),
            IntStream.range(0, 200).mapToObj(i -> RandomModels.value(random, i)).toList());
    for (List<byte[]> samples : sets) {
      Checks checks = Checks.of(PhraseTrainer.train(samples));
      samples.stream().limit(60).forEach(checks::roundTrip);
      checks.roundTrip(Samples.noise(500, 2));
      checks.roundTrip(Samples.orders(1).get(0));
    }
  }

  @Test
  void trainingRows_tooManyAreThinnedEvenly() {
    List<byte[]> samples =
        IntStream.range(0, 256)
            .mapToObj(i -> ByteBuffer.allocate(1 << 16).put((byte) i).array())
            .toList();
    TrainingRows rows = new TrainingRows(samples);
    assertThat(rows.count()).isBetween(128, 129);
    assertThat(rows.get(64)[0] & 0xFF).isBetween(126, 130);
  }

  @Test
  void train_interrupted() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> PhraseTrainer.train(Samples.orders(10)))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  /** Trains on the even runs of a hundred rows, and measures the odd. */
  private static double meanPayload(IntFunction<byte[]> row) {
    Checks checks =
        Checks.of(
            PhraseTrainer.train(
                IntStream.range(0, 2000).filter(i -> i / 100 % 2 == 0).mapToObj(row).toList()));
    return IntStream.range(0, 2000)
        .filter(i -> i / 100 % 2 == 1)
        .map(i -> checks.roundTrip(row.apply(i)).length)
        .average()
        .orElseThrow();
  }
}
