package io.blobpress.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keeps the fuzz targets working, without Jazzer. */
class FuzzTargetTest {
  @ParameterizedTest
  @EnumSource
  void run_seedsAndMutationsOfThem(FuzzTarget target) {
    Random random = new Random(1);
    assertThat(target.seeds())
        .isNotEmpty()
        .allSatisfy(
            seed -> {
              target.run(seed);
              for (int i = 0; i < 10 && seed.length > 0; i++) {
                byte[] input = Stored.flip(seed, random.nextInt(8 * seed.length));
                assertThatCode(() -> target.run(input)).doesNotThrowAnyException();
              }
            });
  }
}
