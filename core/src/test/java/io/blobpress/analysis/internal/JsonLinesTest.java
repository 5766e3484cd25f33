package io.blobpress.analysis.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.BlobpressException;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonLinesTest {
  private static final String CLEAN =
      "{\"a\":\"größe 😀\"}\n\"two\\nlines\"\n[12:00] log \n\"\"\n7\n";
  private static final List<String> VALUES =
      List.of("{\"a\":\"größe 😀\"}", "two\nlines", "[12:00] log ", "", "7");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void readAll_everyEncodingMarkAndLineEnding(String name) throws IOException {
    for (String mark : List.of("", "\uFEFF")) {
      for (String ending : List.of("\n", "\r\n", "\r", "\n \t\n\n")) {
        String text = mark + CLEAN.replace("\n", ending);
        assertThat(read(text.getBytes(Charset.forName(name)))).isEqualTo(VALUES);
        assertThat(read(text.stripTrailing().getBytes(Charset.forName(name)))).isEqualTo(VALUES);
      }
    }
  }

  @Test
  void readAll_valuesAcrossBufferBoundaries() throws IOException {
    List<String> rows = IntStream.range(0, 3000).mapToObj(Samples::order).toList();
    assertThat(read(String.join("\r\n", rows).getBytes(UTF_8))).isEqualTo(rows);
    assertThat(read(String.join("\r\n", rows).getBytes(UTF_16LE))).isEqualTo(rows);
  }

  @Test
  void readAll_joinedFilesAndPaddedJson() throws IOException {
    assertThat(read("\uFEFF  {} \n\uFEFF\t\"a\" \n\u001A".getBytes(UTF_8)))
        .containsExactly("{}", "a");
  }

  @Test
  void readAll_bracesThatAreNotJson() throws IOException {
    assertThat(read("{a=1, b=2}\n{\"cut".getBytes(UTF_8))).containsExactly("{a=1, b=2}", "{\"cut");
  }

  @Test
  void readAll_emptyFile() throws IOException {
    assertThat(read(new byte[0])).isEmpty();
    assertThat(read("\uFEFF".getBytes(UTF_16LE))).isEmpty();
  }

  @Test
  void readAll_legacyCodePage_namesTheLine() {
    assertRefused(("{}\r\n".repeat(9000) + "\"größe\"").getBytes(ISO_8859_1), 9001, "valid UTF-8");
  }

  @Test
  void readAll_cutUtf16() {
    byte[] whole = "\uFEFF{}\n{}".getBytes(UTF_16LE);
    assertRefused(Arrays.copyOf(whole, whole.length - 1), 2, "valid UTF-16LE");
  }

  @Test
  void readAll_utf16AppendedToUtf8() throws IOException {
    Path file = Files.writeString(folder.resolve("mixed"), "{}\n");
    Files.writeString(file, "{}\r\n", UTF_16LE, StandardOpenOption.APPEND);
    assertRefused(Files.readAllBytes(file), 2, "mixes encodings");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"secret", "\"secret\",\"b\"", "\"secret\" 1", "\"secret\\q\""})
  void readAll_brokenString(String line) {
    assertRefused(("{}\n\n" + line).getBytes(UTF_8), 3, "not one JSON string");
  }

  @Test
  void readAll_loneSurrogate() {
    assertRefused("\"\\ud83d\"".getBytes(UTF_8), 1, "surrogate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\n  \"a\": 1\n}", "[\n{},\n{}\n]", "[{},\n{}]"})
  void readAll_indentedJson(String text) {
    assertRefused(text.getBytes(UTF_8), 1, "jq -c");
  }

  @Test
  void readAll_compressedFile() {
    assertRefused(new byte[] {0x1F, (byte) 0x8B, 8, 0}, 1, "unpack it first");
  }

  @Test
  void readAll_missingFileOrFolder() {
    assertThatThrownBy(() -> JsonLines.readAll(folder.resolve("absent")))
        .hasMessageContaining("absent: there is no such file");
    assertThatThrownBy(() -> JsonLines.readAll(folder)).hasMessageContaining("is a folder");
  }

  @Test
  void stream_readsOnlyWhatIsAskedFor() throws IOException {
    try (Stream<byte[]> values =
        JsonLines.stream(Files.writeString(folder.resolve("rows"), "1\n\"cut"))) {
      assertThat(values.findFirst().orElseThrow()).asString(UTF_8).isEqualTo("1");
    }
  }

  @Test
  void readAll_corpus() {
    Path corpus = Prerequisites.sharedFolder("corpus");
    Samples.corpus()
        .forEach(
            (name, rows) ->
                assertThat(JsonLines.readAll(corpus.resolve(name + ".jsonl")).toArray())
                    .isEqualTo(rows.toArray()));
  }

  private void assertRefused(byte[] content, int line, String cause) {
    assertThatThrownBy(() -> read(content))
        .isInstanceOf(BlobpressException.class)
        .hasMessageContainingAll("rows.jsonl, line " + line + ": ", cause)
        .hasMessageNotContaining("secret");
  }

  private List<String> read(byte[] content) throws IOException {
    return JsonLines.readAll(Files.write(folder.resolve("rows.jsonl"), content)).stream()
        .map(value -> new String(value, UTF_8))
        .toList();
  }
}
