package io.blobpress.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps the fuzz targets working, without Jazzer. */
class FuzzTargetTest {
  @ParameterizedTest
  @EnumSource
  void run_seedsReadAsEveryOriginal(FuzzTarget target) {
    List<byte[]> read = target.seeds().stream().flatMap(seed -> target.run(seed).stream()).toList();

    assertThat(read).containsAll(FuzzTarget.ORIGINALS);
    // One seed of the detection target is a text column's damage, which must be refused.
    assertThat(read).hasSize(target.seeds().size() - (target == FuzzTarget.DETECTION ? 1 : 0));
  }

  @ParameterizedTest
  @EnumSource
  void run_flippedBitsAreMostlyRefused(FuzzTarget target) {
    Random random = new Random(1);
    List<byte[]> inputs = new ArrayList<>();
    for (byte[] seed : target.seeds()) {
      for (int i = 0; i < 10 && seed.length > 0; i++) {
        inputs.add(Stored.flip(seed, random.nextInt(8 * seed.length)));
      }
    }

    long refused = inputs.stream().filter(input -> target.run(input).isEmpty()).count();

    assertThat(refused)
        .isGreaterThan(target == FuzzTarget.ENVELOPE ? inputs.size() - 1 : inputs.size() / 2);
  }
}
