package io.blobpress.analysis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.blobpress.testing.Samples;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileSamplerTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void sample_fileOverTheLimit_readsWholeLinesFromEndToEnd(String charset) throws IOException {
    List<String> rows =
        IntStream.range(0, 8000)
            .mapToObj(i -> i < 6000 ? Samples.order(i) : Samples.logRecord(i))
            .toList();
    Path file = folder.resolve("rows.jsonl");
    Files.writeString(file, "\uFEFF" + String.join("\r\n", rows), Charset.forName(charset));

    Sample sample = new FileSampler(file, Files.size(file) / 8).sample();

    List<String> values = sample.values().stream().map(value -> new String(value, UTF_8)).toList();
    assertThat(Set.copyOf(rows).containsAll(values)).isTrue();
    assertThat(values).doesNotHaveDuplicates();
    assertThat(sample.rows()).isCloseTo(1000, withinPercentage(10));
    assertThat(sample.estimatedRows()).isCloseTo(8000, withinPercentage(10));
    assertThat(values.stream().filter(value -> value.startsWith("<")).count())
        .isCloseTo(250, withinPercentage(20));
  }

  @Test
  void sample_manyRows_countsAllAndKeepsABoundedNumber() throws IOException {
    Path file = Files.writeString(folder.resolve("rows.jsonl"), "{}\n".repeat(50_000));

    Sample sample = new FileSampler(file, 1 << 20).sample();

    assertThat(sample.rows()).isEqualTo(50_000);
    assertThat(sample.storedBytes()).isEqualTo(100_000);
    assertThat(sample.values()).hasSize(20_000);
  }

  @Test
  void sample_badByteInAWindow_saysWhere() throws IOException {
    Path file = folder.resolve("rows.jsonl");
    Files.writeString(file, "{}\n".repeat(9000) + "\"größe\"\n".repeat(9000), ISO_8859_1);

    assertThatThrownBy(() -> new FileSampler(file, 16_384).sample())
        .hasMessageMatching(".*line \\d+ from byte \\d+: it is not valid UTF-8.*");
  }
}
