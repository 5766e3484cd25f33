package io.blobpress.internal.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.codec.ZstdDictionaries;
import io.blobpress.testing.Samples;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** When a training is asked for, and with which samples. */
class AutoTrainingTest {
  private static final int WINDOW = 50;
  private static final byte[] OLD_ROW = Samples.noise(1000, 1);
  private static final byte[] NEW_ROW = Samples.noise(1000, 2);

  private final ExecutorService thread = AutoTraining.newThread();
  private final List<List<byte[]>> trainings = new CopyOnWriteArrayList<>();
  private final ProfileDictionary profile = new ProfileDictionary();

  @AfterEach
  void stop() {
    AutoTraining.stop(thread);
  }

  @Test
  void observe_noDictionary_trainsOnceInTheInterval() throws Exception {
    AutoTraining auto = every(ChronoUnit.FOREVER.getDuration());

    write(auto, 20, OLD_ROW, 1);

    assertThat(trainings).singleElement().satisfies(rows -> assertThat(rows).hasSize(WINDOW));
  }

  @Test
  void observe_ratioHolds_doesNotTrain() throws Exception {
    activate(Instant.EPOCH, Reservoir.MAX_BYTES);

    write(every(Duration.ZERO), 20, OLD_ROW, 4.5);

    assertThat(trainings).isEmpty();
  }

  @Test
  void observe_ratioDrifts_trainsOnTheNewRowsOnly() throws Exception {
    activate(Instant.EPOCH, Reservoir.MAX_BYTES);
    AutoTraining auto = every(Duration.ofHours(1));
    write(auto, 3, OLD_ROW, 5);

    write(auto, 20, NEW_ROW, 2);

    assertThat(trainings).hasSize(1);
    assertThat(trainings.get(0)).containsOnly(NEW_ROW);
  }

  @Test
  void observe_oneBadWindow_doesNotTrain() throws Exception {
    activate(Instant.EPOCH, Reservoir.MAX_BYTES);
    AutoTraining auto = every(Duration.ZERO);

    write(auto, 3, OLD_ROW, 5);
    write(auto, 1, NEW_ROW, 2);
    write(auto, 3, OLD_ROW, 5);

    assertThat(trainings).isEmpty();
  }

  @Test
  void observe_anotherNodeHasJustPublished_waitsForTheInterval() throws Exception {
    activate(Instant.now(), Reservoir.MAX_BYTES);

    write(every(Duration.ofHours(1)), 20, NEW_ROW, 2);

    assertThat(trainings).isEmpty();
  }

  @Test
  void observe_farMoreSamplesThanTheDictionaryHad_trainsAgain() throws Exception {
    activate(Instant.EPOCH, (long) WINDOW * OLD_ROW.length);

    write(every(Duration.ZERO), 10, OLD_ROW, 5);

    assertThat(trainings).singleElement().satisfies(rows -> assertThat(rows).hasSize(5 * WINDOW));
  }

  @Test
  void observe_manyLargeValues_keepsBoundedSamples() throws Exception {
    write(every(Duration.ZERO), 10, new byte[100_000], 1);

    assertThat(trainings.get(9).stream().mapToLong(row -> row.length).sum())
        .isBetween(Reservoir.MAX_BYTES * 9L / 10, (long) Reservoir.MAX_BYTES);
  }

  private AutoTraining every(Duration interval) {
    return new AutoTraining(
        new AutoTraining.Policy(WINDOW, interval),
        profile,
        (samples, totalBytes, origin) -> trainings.add(samples),
        thread);
  }

  private void activate(Instant since, long sampleBytes) {
    TrainedModel zstd = ZstdDictionaries.CODEC.load(OLD_ROW);
    profile.set(
        new ActiveDictionary(new Dictionary(Entry.of(zstd, "p", 5, sampleBytes), zstd), since),
        null);
  }

  private void write(AutoTraining auto, int windows, byte[] row, double ratio) throws Exception {
    for (int window = 0; window < windows; window++) {
      for (int i = 0; i < WINDOW; i++) {
        auto.observe(row, (int) (row.length / ratio), null);
      }
      thread.submit(() -> true).get();
    }
  }
}
