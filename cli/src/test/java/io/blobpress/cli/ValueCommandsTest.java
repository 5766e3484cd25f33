package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValueCommandsTest {
  private static final byte[] VALUE = Samples.order(1).getBytes(UTF_8);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"blobpress", "gzip", "zlib", "length-gzip", "mysql", "zstd"})
  void decode_whatEncodeWrote(String format) {
    for (byte[] stored :
        List.of(encode("--format", format), encode("--format", format, "--base64"))) {
      assertThat(Cli.pipe(stored, "decode").succeeded().bytes()).isEqualTo(VALUE);
      assertThat(Cli.pipe(stored, "inspect", "--json").json().get("format").asText())
          .isEqualTo(format);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "deflate"})
  void decode_formatWithoutSignature_mustBeNamed(String format) {
    byte[] stored = encode("--format", format);

    Cli.pipe(stored, "decode").failed(1, "read it with --from " + format);
    assertThat(Cli.pipe(stored, "decode", "--from", format).bytes()).isEqualTo(VALUE);
  }

  @Test
  void encode_gzipFromAFile_isReadByTheJdk() throws IOException {
    Path file = Files.write(folder.resolve("order.json"), VALUE);
    byte[] stored = Cli.run("encode", "--format", "gzip", "--level", 9, file).bytes();

    assertThat(new GZIPInputStream(new ByteArrayInputStream(stored))).hasBinaryContent(VALUE);
  }

  @Test
  void encode_conflictingOptions() {
    Cli.run("encode", "--format", "zip").failed(2, "zip can be read but not written");
    Cli.run("encode", "--format", "gzip", "--codec", "lz4").failed(2, "leave --codec out");
    Cli.run("encode", "--level", 99).failed(2, "level");
    Cli.run("encode", "--codec", "brotli").failed(2, "stored, deflate, lz4, zstd");
    Cli.run("decode", "--from", "rar").failed(2, "--from takes");
    Cli.run("decode", "--charset", "klingon").failed(2, "no charset");
  }

  @Test
  void decode_missingFile() {
    Cli.run("decode", folder.resolve("absent")).failed(1, "no such file");
    Cli.run("decode", folder).failed(1, "is a folder");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void decode_hexAndBase64AsPeopleSaveThem(String charset) {
    byte[] stored = encode("--format", "gzip");
    String hex = HexFormat.of().formatHex(stored);
    for (String text :
        List.of(
            "0x" + HexFormat.of().withUpperCase().formatHex(stored),
            " \\x" + hex.replaceAll(".{61}", "$0\r\n"),
            "X'" + hex + "'",
            hex,
            Base64.getMimeEncoder().encodeToString(stored),
            '"' + Base64.getEncoder().encodeToString(stored) + '"')) {
      for (String saved : List.of(text, "\uFEFF" + text + "\r\n\r\n")) {
        Result result = Cli.pipe(saved.getBytes(Charset.forName(charset)), "decode");
        assertThat(result.succeeded().bytes()).isEqualTo(VALUE);
      }
    }
  }

  @Test
  void decode_brokenHexOrBase64_namesTheLine() {
    String base64 = Base64.getMimeEncoder().encodeToString(encode());
    long lines = base64.lines().count();

    Cli.pipe(bytes("\\x1f8b\n0800\n00..."), "decode").failed(1, "line 3", "no hex digit");
    Cli.pipe(bytes("0x1f8b\n080\n"), "decode").failed(1, "line 2", "odd number");
    Cli.pipe(bytes(base64 + "\n(1 row)\n"), "decode").failed(1, "line " + (lines + 1), "Base64");
  }

  @Test
  void decode_plainThatResemblesHexOrBase64_isUnchanged() {
    for (String text : List.of("cafe\n", "\uFEFFword\r\n", "0xygen", "H4sI is how it starts")) {
      assertThat(Cli.pipe(bytes(text), "decode", "--from", "auto,plain").out()).isEqualTo(text);
    }
  }

  @Test
  void decode_base64OfALengthThatStartsLikeHex() {
    byte[] value = new byte[0x10D3];
    byte[] stored = Cli.pipe(value, "encode", "--format", "length-gzip", "--base64").bytes();

    assertThat(stored).asString(UTF_8).startsWith("0x");
    assertThat(Cli.pipe(stored, "decode").succeeded().bytes()).isEqualTo(value);
  }

  @Test
  void decode_damagedAtTheEnd_writesNothing() {
    byte[] large = Samples.order(1).repeat(2000).getBytes(UTF_8);
    byte[] stored = Cli.pipe(large, "encode", "--format", "gzip").bytes();

    Result cut = Cli.pipe(Arrays.copyOf(stored, stored.length - 3), "decode");

    assertThat(cut.failed(1, "ends after").bytes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gzip", "blobpress"})
  void decode_charset(String format) {
    byte[] utf16 = Cli.pipe("größe 😀".getBytes(UTF_16LE), "encode", "--format", format).bytes();
    byte[] latin = Cli.pipe("café".getBytes(ISO_8859_1), "encode", "--format", format).bytes();

    assertThat(Cli.pipe(utf16, "decode", "--charset", "utf-16le").out()).isEqualTo("größe 😀");
    assertThat(Cli.pipe(latin, "decode", "--charset", "windows-1252").out()).isEqualTo("café");
    assertThat(Cli.pipe(latin, "decode", "--charset", "UTF-8").failed(1, "not valid UTF-8").bytes())
        .isEmpty();
  }

  @Test
  void decode_realForeignValues() throws IOException {
    Path samples = Prerequisites.sharedFolder("foreign");
    List<String> manifest = Files.readAllLines(samples.resolve("MANIFEST.tsv"));
    for (String line : manifest.subList(1, manifest.size())) {
      String[] fields = line.split("\t", -1);
      if (fields[2].equals("read")) {
        Result result = Cli.run("decode", "--from", fields[1], samples.resolve(fields[0] + ".bin"));
        assertThat(samples.resolve(fields[0] + ".expected"))
            .hasBinaryContent(result.succeeded().bytes());
      }
    }
  }

  @Test
  void inspect_envelope() {
    byte[] stored = encode("--codec", "lz4");
    JsonNode info = Cli.pipe(stored, "inspect", "--json").json();

    assertThat(info.get("codec").asText()).isEqualTo("lz4");
    assertThat(info.get("storedSize").asInt()).isEqualTo(stored.length);
    assertThat(info.get("originalSize").asInt()).isEqualTo(VALUE.length);
    assertThat(info.get("dictionaryId").isNull()).isTrue();
    assertThat(Cli.pipe(stored, "inspect").out()).contains("lz4", VALUE.length + " bytes");
  }

  @Test
  void inspect_fileNameWithControlCodes_isEscaped() throws IOException {
    String name = "a\u001B[2J\u009B\u202E\nb.txt";
    ByteArrayOutputStream zip = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(zip)) {
      out.putNextEntry(new ZipEntry(name));
      out.write(VALUE);
    }

    Result json = Cli.pipe(zip.toByteArray(), "inspect", "--json");

    assertThat(Cli.pipe(zip.toByteArray(), "inspect").out())
        .contains("a\\u001b[2J\\u009b\\u202e\\u000ab.txt");
    assertThat(json.out()).matches("[ -~\n]*");
    assertThat(json.json().get("fileName").asText()).isEqualTo(name);
  }

  @Test
  void decode_toATerminal_escapesControlCodes() {
    byte[] stored = Cli.pipe(bytes("a\u001B[2J\r\n\tb"), "encode").bytes();
    Cli cli = new Cli();
    cli.outputOnTerminal = true;
    cli.in = new ByteArrayInputStream(stored);

    assertThat(cli.execute("decode").out()).isEqualTo("a\\u001b[2J\n\tb\n");
    cli.execute("encode").failed(2, "binary", "--base64");
  }

  private static byte[] encode(String... options) {
    return Cli.pipe(VALUE, "encode", List.of(options)).succeeded().bytes();
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
