package io.blobpress.benchmarks.endurance;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PlateauTest {
  private static final long MIB = 1024 * 1024;

  @Test
  void isLevel_warmUpAndPeaks_isTrue() {
    assertThat(of(i -> Math.min(i, 30) * MIB + (i % 9 == 0 ? 50 * MIB : 0)).isLevel()).isTrue();
  }

  @Test
  void isLevel_slowSteadyGrowth_isFalse() {
    assertThat(of(i -> 300 * MIB + i * MIB / 4).isLevel()).isFalse();
  }

  private static Plateau of(LongUnaryOperator size) {
    return Plateau.of(LongStream.range(0, 100).map(size).boxed().toList());
  }
}
