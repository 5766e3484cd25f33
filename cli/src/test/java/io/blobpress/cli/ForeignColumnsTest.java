package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Columns and values as other programs leave them, on the command line. */
class ForeignColumnsTest {
  private static List<String[]> manifest(Path folder) throws IOException {
    List<String[]> samples =
        Files.readAllLines(folder.resolve("MANIFEST.tsv")).stream()
            .map(line -> line.split("\t", -1))
            .filter(fields -> fields[1].startsWith("--"))
            .toList();
    assertThat(samples).isNotEmpty();
    return samples;
  }

  @DatabaseTest(Engine.SQLITE)
  void decodeAndJobs_flagsOfTheManifest_giveEachSample(TestDatabase database) throws IOException {
    Path folder = Prerequisites.sharedFolder("foreign-more");
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    database.execute("INSERT INTO notes VALUES (1, NULL)");
    for (String[] sample : manifest(folder)) {
      List<String> flags = List.of(sample[1].split(" ", -1));
      Path stored = folder.resolve(sample[0] + ".bin");
      String expected = Files.readString(folder.resolve(sample[0] + ".expected"));
      database.execute("UPDATE notes SET body = ?", (Object) Files.readAllBytes(stored));

      assertThat(Cli.run("decode", flags, stored).succeeded().out())
          .as(sample[0])
          .isEqualTo(expected);
      Cli.run("recompress", notes(database, "body"), flags).succeeded();
      assertThat(exported(notes(database, "body"))).as(sample[0]).containsExactly(expected);
    }
  }

  @DatabaseTest(Engine.H2)
  void gzipAfterAMarker_withNothingToSave_isNeverCalledPlain(TestDatabase database) {
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    for (int id = 0; id < 5; id++) {
      byte[] packed = gzip(Samples.noise(2_000, id));
      byte[] marked =
          ByteBuffer.allocate(2 + packed.length).put("GZ".getBytes(UTF_8)).put(packed).array();
      database.execute("INSERT INTO notes VALUES (?, ?)", id, marked);
      Cli.pipe(marked, "inspect").failed(1, "gzip after a prefix of 2 bytes", "--prefix");
      Cli.pipe(Base64.getEncoder().encode(marked), "decode")
          .failed(1, "Base64 of gzip after a prefix");
    }
    List<String> column = notes(database, "body");

    assertThat(Cli.run("analyze", column).succeeded().out())
        .containsPattern("read with +--from gzip --prefix 475a")
        .doesNotContain("blobpress recompress");
    assertThat(Cli.run("analyze", column, "--json").succeeded().json().get("readWith").asText())
        .isEqualTo("--from gzip --prefix 475a");
    assertThat(Cli.run("recompress", column, "--from=plain", "--dry-run").succeeded().out())
        .containsPattern("plain with a signature +5");
  }

  @DatabaseTest(Engine.H2)
  void analyze_gzipAfterAPrefixAsHex_proposesFlagsThatReadIt(TestDatabase database) {
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    try (Blobpress gzip = Blobpress.builder().defaults(p -> p.write(Format.GZIP)).build()) {
      for (int id = 0; id < 100; id++) {
        String hex = "01" + HexFormat.of().formatHex(gzip.encodeText(Samples.order(id)));
        database.execute("INSERT INTO notes VALUES (?, ?)", id, hex.getBytes(UTF_8));
      }
    }
    List<String> column = List.of("--url", database.url(), "--table=notes", "--column=body");
    String flags = "--from gzip,hex --prefix 01";

    assertThat(Cli.run("analyze", column).succeeded().out())
        .contains("gzip after 01 as hex 100%", flags, "readWrapped(Wrapper.HEX)");
    Cli.run("recompress", column, List.of(flags.split(" ", -1))).succeeded();
    assertThat(Cli.run("export", column, "--id=7").succeeded().json().get("text").asText())
        .isEqualTo(Samples.order(7));
  }

  private static List<String> notes(TestDatabase database, String column) {
    return List.of("--url", database.url(), "--table=notes", "--column=" + column);
  }

  private static byte[] gzip(byte[] original) {
    try (Blobpress press = Blobpress.builder().defaults(p -> p.write(Format.GZIP)).build()) {
      return press.encode(original);
    }
  }

  private static List<String> exported(Object... arguments) {
    return Cli.run("export", Cli.words(arguments)).succeeded().jsonLines().stream()
        .map(line -> line.get("text").textValue())
        .toList();
  }

  @DatabaseTest(Engine.H2)
  void recompress_gzipReadAsPlain_isCountedAndCanBeUndone(TestDatabase database) {
    byte[] text = Samples.order(1).getBytes(UTF_8);
    byte[] hex = HexFormat.of().formatHex(gzip(text)).getBytes(UTF_8);
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY)");
    database.execute("INSERT INTO notes VALUES (1, ?), (2, ?), (3, ?)", text, gzip(text), hex);
    List<String> column = notes(database, "body");

    Result asPlain = Cli.run("recompress", column, "--from=plain").succeeded();
    assertThat(asPlain.out()).containsPattern("plain with a signature +2");
    assertThat(asPlain.err()).contains("2 values");

    Cli.run("recompress", column, "--format=plain").succeeded();
    assertThat(Cli.run("recompress", column, "--from=plain,gzip,hex").succeeded().out())
        .doesNotContain("signature");
    assertThat(exported(column)).hasSize(3).containsOnly(Samples.order(1));
  }

  @DatabaseTest(Engine.H2)
  void export_charsetOnAHalfConvertedColumn_readsEachValueByItsOwnMark(TestDatabase database) {
    byte[] foreign = gzip("größe".getBytes(UTF_16LE));
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, body $BINARY, title $TEXT)");
    try (Blobpress press = Blobpress.builder().build()) {
      database.execute(
          "INSERT INTO notes VALUES (1, ?, 'größe'), (2, ?, ?), (3, ?, NULL), (4, NULL, NULL)",
          foreign,
          foreign,
          Base64.getEncoder().encodeToString(foreign),
          press.encodeText("größe"));
    }
    List<String> flags = List.of("--from=plain,gzip,base64", "--charset=UTF-16LE");
    Cli.run("recompress", notes(database, "body"), flags, "--up-to=1").succeeded();

    assertThat(exported(notes(database, "body"), flags))
        .containsExactly("größe", "größe", "größe", null);
    assertThat(exported(notes(database, "title"), flags))
        .containsExactly("größe", "größe", null, null);
    database.execute("UPDATE notes SET body = ? WHERE id = 4", (Object) gzip(new byte[3]));
    Cli.run("export", notes(database, "body"), flags).failed(1, "key 4", "--charset");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void recompress_xmlSource_keepsItsText(TestDatabase database) {
    String xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<a  b='ö'/>";
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, doc xml, body bytea)");
    database.execute("INSERT INTO notes VALUES (1, CAST(? AS xml)), (2, NULL)", xml);

    assertThat(Cli.run("analyze", notes(database, "doc")).succeeded().out()).contains("plain 100%");
    Cli.run("recompress", notes(database, "body"), "--source=doc", "--from=plain").succeeded();
    assertThat(exported(notes(database, "body"))).containsExactly(xml, null);
    Cli.run("recompress", notes(database, "doc"), "--format=plain").failed(2, "can only be read");
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void recompress_compressedDataInALatin1Source_isUnpacked(TestDatabase database) {
    database.execute("CREATE TABLE notes (id INT PRIMARY KEY, old TEXT CHARSET latin1, body BLOB)");
    List<String> texts = new ArrayList<>(List.of("größe €"));
    database.execute("INSERT INTO notes VALUES (0, ?, NULL)", texts.get(0));
    for (int id = 1; id < 40; id++) {
      texts.add(Samples.order(id));
      database.execute(
          "INSERT INTO notes VALUES (?, " + (id % 2 == 0 ? "COMPRESS(?)" : "?") + ", NULL)",
          id,
          id % 2 == 0 ? texts.get(id) : gzip(texts.get(id).getBytes(UTF_8)));
    }

    assertThat(Cli.run("analyze", notes(database, "old")).succeeded().out())
        .contains("gzip as latin1", "mysql as latin1");
    assertThat(exported(notes(database, "old"), "--from=plain,auto")).isEqualTo(texts);
    Cli.run("recompress", notes(database, "body"), "--source=old", "--from=plain,gzip,mysql")
        .succeeded();
    assertThat(exported(notes(database, "body"))).isEqualTo(texts);
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void analyze_keylessTextOfLargeObjects_asksAndThenProposesTheFlag(TestDatabase database) {
    database.execute("CREATE TABLE notes (body text)");
    for (byte[] order : Samples.orders(200)) {
      database.execute("INSERT INTO notes VALUES (lo_from_bytea(0, ?))", (Object) order);
    }
    List<String> column = notes(database, "body");

    Cli.run("analyze", column).failed(1, "--large-objects follow", "--large-objects ignore");
    assertThat(Cli.run("analyze", column, "--large-objects=follow").succeeded().out())
        .contains("--source body --from plain --large-objects follow", "primary key", "free them");
    Cli.run("verify", column, "--large-objects=follow").failed(1, "has no primary key");
  }

  @Test
  void decode_prefixThatIsNotHex_isWrongUsage() {
    Cli.run("decode", "--prefix=0x1").failed(2, "pairs of hex digits");
  }
}
