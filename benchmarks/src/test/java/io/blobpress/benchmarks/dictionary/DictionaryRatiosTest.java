package io.blobpress.benchmarks.dictionary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.blobpress.ProfileBuilder;
import io.blobpress.benchmarks.RatioTable;
import io.blobpress.benchmarks.RowSet;
import io.blobpress.benchmarks.Split;
import io.blobpress.testing.Samples;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
  void table_generatedSets_showsAGainOnlyWhereThereIsOne() {
    List<byte[]> noise = IntStream.range(0, 100).mapToObj(i -> Samples.noise(300, i)).toList();

    RatioTable useless = DictionaryRatios.table(List.of(new RowSet("noise", noise)));
    RatioTable useful = DictionaryRatios.table(List.of(new RowSet("orders", Samples.orders(200))));

    assertThat(useless.mean("phrase")).isEqualTo(useless.mean("no dictionary"));
    assertThat(useful.mean("dictionary")).isGreaterThan(useful.mean("no dictionary"));
    assertThat(useful.mean("phrase")).isGreaterThan(useful.mean("`writeRarely()`"));
  }

  @Test
  void binaryRows_keepTheContentOfEachRow() {
    RowSet orders = new RowSet("orders", Samples.orders(2));

    assertThat(BinaryRows.Encoding.values())
        .allSatisfy(
            encoding ->
                assertThat(new String(encoding.convert(orders).rows().get(1), ISO_8859_1))
                    .contains(
                        new ObjectMapper().readTree(Samples.order(1)).path("status").asText("?"))
                    .doesNotContain("\"status\""));
  }

  private static void assertBeatsGzip(Consumer<ProfileBuilder> settings, double target) {
    Map<String, Sizes> sets = new TreeMap<>();
    Samples.corpus()
        .forEach((name, rows) -> sets.put(name, Sizes.measure(rows, Split.TWENTIETHS, settings)));

    assertThat(RatioTable.geometricMean(sets.values().stream().mapToDouble(Sizes::againstGzip)))
        .isGreaterThan(target);
    sets.forEach((name, sizes) -> assertThat(sizes.trained()).as(name).isLessThan(sizes.plain()));
  }
}
