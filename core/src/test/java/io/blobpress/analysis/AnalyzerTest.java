package io.blobpress.analysis;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.analysis.Analysis.Candidate;
import io.blobpress.analysis.Analysis.FormatCount;
import io.blobpress.analysis.Analysis.Method;
import io.blobpress.analysis.Analysis.Sizes;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzerTest {
  private final Blobpress press = Blobpress.builder().build();

  @TempDir Path folder;

  @AfterEach
  void close() {
    press.close();
  }

  @Test
  void analyze_similarRows_recommendsADictionaryAndCountsItsSize() throws IOException {
    Analysis analysis = analyzeFile(400, Samples::order);

    Candidate chosen = analysis.recommended().orElseThrow();
    assertThat(analysis.candidates())
        .extracting(Candidate::method)
        .containsExactly(Method.GZIP, Method.LZ4, Method.ZSTD, Method.ZSTD_DICTIONARY);
    assertThat(chosen.method()).isEqualTo(Method.ZSTD_DICTIONARY);
    assertThat(chosen.dictionaryBytes()).isPositive();
    assertThat(chosen.projectedBytes())
        .isEqualTo(
            Math.round(analysis.originalBytes() / chosen.ratio()) + chosen.dictionaryBytes());
    assertThat(analysis.rows()).isEqualTo(400);
    assertThat(analysis.heldOutRows()).isEqualTo(100);
    assertThat(analysis.originalBytes()).isEqualTo(Sample.length(Samples.orders(400)));
    assertThat(analysis.text()).isTrue();
  }

  /** A dictionary can hold the noise that it was trained on, and would flatter itself by it. */
  @Test
  void analyze_randomText_givesTheDictionaryNoCreditForRowsItSaw() throws IOException {
    Analysis analysis =
        analyzeFile(60, i -> Base64.getEncoder().encodeToString(Samples.noise(90, i)));

    assertThat(analysis.candidates()).hasSize(4).allMatch(candidate -> candidate.ratio() < 4 / 3.0);
    assertThat(analysis.recommended()).isEmpty();
  }

  @Test
  void analyze_fewLargeRows_recommendsZstdAndSaysWhyNoDictionary() throws IOException {
    Analysis analysis = analyzeFile(10, i -> Samples.logRecord(i).repeat(10));

    assertThat(analysis.recommended().orElseThrow().method()).isEqualTo(Method.ZSTD);
    assertThat(analysis.explanation()).contains("too few values");
  }

  @Test
  void analyze_tinyRows_wouldNotPay() throws IOException {
    Analysis analysis = analyzeFile(100, i -> "x".repeat(i / 10 + 1));

    assertThat(analysis.recommended()).isEmpty();
    assertThat(analysis.explanation()).startsWith("Compression would not pay");
    assertThat(analysis.sizes()).isEqualTo(new Sizes(1, 5, 9, 10, 10, 6));
  }

  @Test
  void analyze_fileThatIsOneJsonArray() throws IOException {
    Path file = folder.resolve("export.json");
    for (String text :
        List.of(
            "[{\"a\":1.50},\"größe\",null]",
            "\uFEFF[\r\n {\r\n  \"a\": 1.50\r\n },\r\n \"größe\"\r\n]\r\n")) {
      for (Charset charset : List.of(UTF_8, UTF_16LE)) {
        Analysis analysis = Analyzer.analyze(Files.writeString(file, text, charset));

        assertThat(analysis.rows()).isEqualTo(2);
        assertThat(analysis.originalBytes()).isEqualTo(10 + 7);
      }
    }
    assertThat(Analyzer.analyze(Files.writeString(file, "[1,2]\n[3,4]\n[12:00] up")).rows())
        .isEqualTo(3);
    assertThatThrownBy(() -> Analyzer.analyze(Files.writeString(file, "[\n{},\n{\"a")))
        .hasMessageContainingAll("line 3", "array is cut");
  }

  @Test
  void analyze_noRowsOrOnlyEmptyOnes() throws IOException {
    assertThat(analyzeFile(0, Samples::order).explanation()).contains("nothing to measure");
    assertThat(analyzeFile(50, i -> "\"\"").candidates()).isEmpty();
  }

  @Test
  void analyze_oversizedValue_staysAtItsSizeInTheProjections() throws IOException {
    int huge = Sample.MAX_VALUE + 1;
    Analysis analysis = analyzeFile(5, i -> i == 0 ? "x".repeat(huge) : Samples.order(i));

    assertThat(analysis.oversizedRows()).isOne();
    assertThat(analysis.candidates()).isNotEmpty().allMatch(each -> each.projectedBytes() > huge);
    assertThat(analysis.explanation()).contains("not measured");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.SQLITE})
  void analyze_column_projectsWhatRecompressionThenGives(TestDatabase database) {
    fill(database, Samples.orders(1000));
    database.execute("INSERT INTO docs VALUES (-1, NULL)");
    DataSource readOnly = database.pool(config -> config.setReadOnly(true));

    Analysis analysis = Analyzer.analyze(Column.of(press, readOnly, "docs", "body"));

    database.createLibraryTables();
    try (Blobpress real = Blobpress.builder().dictionaries(database.dataSource()).build()) {
      Column column =
          Column.of(real, database.dataSource(), "docs", "body")
              .withProfile(real.profile("docs").with(settings -> settings.read(Format.PLAIN)));
      assertThat(column.train().result().published()).isTrue();
      JobReport done = column.recompress().run();
      assertThat(analysis.rows()).isEqualTo(1001);
      assertThat(analysis.originalBytes()).isEqualTo(done.bytesBefore());
      Candidate chosen = analysis.recommended().orElseThrow();
      assertThat(chosen.projectedBytes() - chosen.dictionaryBytes())
          .isCloseTo(done.bytesAfter(), withinPercentage(20));
      assertThat(Analyzer.analyze(column).explanation()).contains("compressed already");
    }
  }

  @DatabaseTest(Engine.H2)
  void analyze_mixedFormats_countsEachAndMeasuresTheOriginals(TestDatabase database) {
    List<byte[]> stored = new ArrayList<>(Samples.orders(9));
    stored.addAll(encode(8, settings -> settings.write(Format.GZIP)));
    stored.addAll(encode(7, settings -> settings.writeBase64(Format.LENGTH_GZIP)));
    stored.addAll(encode(6, settings -> settings.write(Format.DEFLATE)));
    stored.addAll(encode(5, settings -> {}));
    stored.add(Arrays.copyOf(stored.get(9), 40));
    fill(database, stored);

    Analysis analysis = Analyzer.analyze(Column.of(press, database.dataSource(), "docs", "body"));

    assertThat(analysis.formats())
        .containsExactly(
            new FormatCount(Format.PLAIN, false, 9),
            new FormatCount(Format.GZIP, false, 8),
            new FormatCount(Format.LENGTH_GZIP, true, 7),
            new FormatCount(Format.DEFLATE, false, 6),
            new FormatCount(Format.BLOBPRESS, false, 5));
    assertThat(analysis.unreadableRows()).isOne();
    assertThat(analysis.originalBytes())
        .isEqualTo(
            40
                + IntStream.rangeClosed(5, 9)
                    .mapToLong(n -> Sample.length(Samples.orders(n)))
                    .sum());
  }

  @DatabaseTest(Engine.H2)
  void analyze_fewRawDeflateValuesAndAnEmptyOneInHex_areNotCalledPlain(TestDatabase database) {
    List<byte[]> stored = new ArrayList<>(Samples.orders(150));
    stored.addAll(encode(4, settings -> settings.write(Format.DEFLATE)));
    byte[] empty = press.profile("docs").with(p -> p.write(Format.GZIP)).encode(new byte[0]);
    stored.add(HexFormat.of().formatHex(empty).getBytes(UTF_8));
    fill(database, stored);

    Analysis analysis = Analyzer.analyze(Column.of(press, database.dataSource(), "docs", "body"));

    assertThat(analysis.formats())
        .extracting(count -> count.format() + " " + count.rows())
        .containsExactly(Format.PLAIN + " 150", Format.DEFLATE + " 4", Format.GZIP + " 1");
  }

  @DatabaseTest(Engine.H2)
  void analyze_noise_wouldNotPay(TestDatabase database) {
    fill(database, IntStream.range(0, 60).mapToObj(i -> Samples.noise(300, i)).toList());

    Analysis analysis = Analyzer.analyze(Column.of(press, database.dataSource(), "docs", "body"));

    assertThat(analysis.recommended()).isEmpty();
    assertThat(analysis.text()).isFalse();
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void analyze_largeTextOnPostgresql_comparesWithItsOwnCompression(TestDatabase database) {
    database.execute("CREATE TABLE docs (id INT PRIMARY KEY, body TEXT)");
    for (int i = 0; i < 10; i++) {
      database.execute("INSERT INTO docs VALUES (?, ?)", i, Samples.order(i).repeat(40));
    }

    Analysis analysis = Analyzer.analyze(Column.of(press, database.dataSource(), "docs", "body"));

    assertThat(database.query("SELECT sum(pg_column_size(body)) FROM docs"))
        .containsExactly(analysis.currentBytes());
    assertThat(analysis.currentBytes()).isLessThan(analysis.originalBytes() / 5);
    assertThat(analysis.tableBytes()).isPresent();
  }

  private List<byte[]> encode(int count, Consumer<ProfileBuilder> settings) {
    Profile profile = press.profile("writer").with(settings);
    return Samples.orders(count).stream().map(profile::encode).toList();
  }

  private static void fill(TestDatabase database, List<byte[]> values) {
    database.execute("CREATE TABLE docs (id INT PRIMARY KEY, body $BINARY)");
    for (int i = 0; i < values.size(); i++) {
      database.execute("INSERT INTO docs VALUES (?, ?)", i, values.get(i));
    }
  }

  private Analysis analyzeFile(int rows, IntFunction<String> line) throws IOException {
    List<String> lines = IntStream.range(0, rows).mapToObj(line).toList();
    return Analyzer.analyze(Files.write(folder.resolve("rows.jsonl"), lines, UTF_8));
  }
}
