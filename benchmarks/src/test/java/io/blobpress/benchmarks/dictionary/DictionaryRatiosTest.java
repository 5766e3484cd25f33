package io.blobpress.benchmarks.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.ProfileBuilder;
import io.blobpress.benchmarks.Split;
import io.blobpress.testing.Samples;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Training is seeded, so the sizes are the same in every run. */
class DictionaryRatiosTest {
  @Test
  void measure_corpusWithDefaults_meetsTheTarget() {
    assertBeatsGzip(defaults -> {}, 2.6);
  }

  @Test
  void measure_corpusWrittenRarely_meetsTheTarget() {
    assertBeatsGzip(ProfileBuilder::writeRarely, 3.0);
  }

  @Test
  void table_generatedSets_showsADictionaryOnlyWhereItPays() {
    List<byte[]> noise = IntStream.range(0, 100).mapToObj(i -> Samples.noise(300, i)).toList();

    String table =
        DictionaryRatios.table(Map.of("orders", Samples.orders(200), "noise", noise), all -> {});

    assertThat(table.lines().skip(2))
        .satisfiesExactly(
            line -> assertThat(line).contains("| noise |", "| none |", "| 1.00x |"),
            line -> assertThat(line).contains("| orders |", " KiB |"),
            line -> assertThat(line).contains("geometric mean"));
  }

  private static void assertBeatsGzip(Consumer<ProfileBuilder> settings, double target) {
    Map<String, Sizes> sets =
        DictionaryRatios.measure(Samples.corpus(), Split.TWENTIETHS, settings);

    assertThat(DictionaryRatios.mean(sets.values(), Sizes::againstGzip)).isGreaterThan(target);
    sets.forEach((name, sizes) -> assertThat(sizes.trained()).as(name).isLessThan(sizes.plain()));
  }
}
