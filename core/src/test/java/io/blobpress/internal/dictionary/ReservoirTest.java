package io.blobpress.internal.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ReservoirTest {
  @Test
  void samplesInOrder_areTheSamplesAsOffered() {
    Reservoir reservoir = new Reservoir(20, 10_000, 1);
    for (byte value = 0; value < 100; value++) {
      reservoir.offer(new byte[] {value});
    }
    assertThat(reservoir.samplesInOrder())
        .containsExactlyInAnyOrderElementsOf(reservoir.samples())
        .isSortedAccordingTo(Arrays::compare);
  }

  @Test
  void offer_farMoreThanFits_keepsABoundedEvenSample() {
    Reservoir reservoir = Reservoir.forTraining();
    byte[] reused = new byte[1000];
    for (int i = 0; i < 100_000; i++) {
      reused[0] = (byte) (i / 10_000);
      reservoir.offer(reused);
    }

    int[] byTenth = new int[10];
    reservoir.samples().forEach(sample -> byTenth[sample[0]]++);

    assertThat(Arrays.stream(byTenth).boxed()).allMatch(count -> count > 700 && count < 900);
    assertThat(reservoir.samples().size() * reused.length).isLessThan(Reservoir.MAX_BYTES);
    assertThat(reservoir.offeredBytes()).isEqualTo(100_000_000);
  }
}
