package io.blobpress;

import static io.blobpress.Node.LOGS;
import static io.blobpress.Node.ORDER;
import static io.blobpress.Node.ORDERS;
import static io.blobpress.Node.publish;
import static io.blobpress.Node.writesWith;
import static io.blobpress.testing.Engine.H2;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.internal.codec.ContentId;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.codec.ZstdDictionaries;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

class DictionaryExportTest {
  private static final String INDEX = "dictionaries.properties";
  private static final String ODD_PROFILE = "größe = a:b\\c #東京";

  @TempDir Path temporary;
  private Path folder;
  private String id;
  private byte[] stored;
  private List<DictionaryInfo> exported;

  @BeforeEach
  void exportAndEmptyTheTables(TestDatabase database) {
    database.createLibraryTables();
    folder = temporary.resolve("classes/dictionaries");
    try (Blobpress node = Node.on(database)) {
      id = publish(node, ORDERS);
      node.dictionaries().train(ODD_PROFILE, LOGS);
      stored = node.encodeText(ORDER);
      exported = node.dictionaries().list();
      assertThat(node.dictionaries().exportTo(folder)).isEqualTo(2);
    }
    database.execute("DELETE FROM blobpress_profiles");
    database.execute("DELETE FROM blobpress_dictionaries");
  }

  @DatabaseTest
  void importFrom_severalNodesAtOnce_restoresRecordsAndChoicesOnce(TestDatabase database)
      throws Exception {
    List<Integer> counts =
        DictionariesTest.atOnce(database, (node, i) -> node.dictionaries().importFrom(folder));

    assertThat(counts.stream().mapToInt(count -> count).sum()).isEqualTo(2);
    try (Blobpress node = Node.on(database)) {
      assertThat(node.dictionaries().list()).isEqualTo(exported);
      assertThat(node.decodeText(stored)).isEqualTo(ORDER);
    }
  }

  @DatabaseTest
  void importFrom_alteredCopyAndAnotherChoice_mendsTheOneAndKeepsTheOther(TestDatabase database) {
    try (Blobpress node = Node.on(database)) {
      node.dictionaries().importFrom(folder);
      String other = node.dictionaries().activeId(ODD_PROFILE).orElseThrow();
      node.dictionaries().activate(Blobpress.DEFAULT_PROFILE, other);
    }
    database.execute(
        "UPDATE blobpress_dictionaries SET content = ? WHERE id = ?", Samples.noise(99, 1), id);

    try (Blobpress node = Node.on(database)) {
      assertThat(node.dictionaries().importFrom(folder)).isEqualTo(1);
      assertThat(node.decodeText(stored)).isEqualTo(ORDER);
      assertThat(writesWith(node)).isNotEqualTo(id);
    }
  }

  @DatabaseTest(H2)
  void importFrom_idTakenByOtherContent_storesNothing(TestDatabase database) throws IOException {
    Map<Integer, TrainedModel> seen = new HashMap<>();
    TrainedModel first = null;
    TrainedModel second = null;
    for (int i = 0; first == null; i++) {
      second = ZstdDictionaries.CODEC.load(("raw content " + i).getBytes(UTF_8));
      first = seen.put(second.id(), second);
    }
    try (Blobpress node = Node.on(database)) {
      node.dictionaries().importFrom(exportOf(first));
      Path colliding = exportOf(second);

      assertThatThrownBy(() -> node.dictionaries().importFrom(colliding))
          .isInstanceOf(DictionaryException.class)
          .hasMessageContaining(ContentId.hex(first.id()) + " is taken by other content");
    }
    assertThat(database.query("SELECT content FROM blobpress_dictionaries"))
        .containsExactly((Object) first.content());
  }

  @DatabaseTest(H2)
  void importFrom_damagedExport_namesTheFaultAndStoresNothing(TestDatabase database)
      throws IOException {
    Path index = folder.resolve(INDEX);
    Path file = folder.resolve(id + ".zdict");
    String lines = Files.readString(index);
    try (Blobpress node = Node.on(database)) {
      Files.writeString(index, lines.replaceFirst("ratio=.*", "ratio=high"));
      assertRefused(node, "is malformed");
      Files.writeString(index, lines.replaceFirst(id + ".sha256=.*", ""));
      assertRefused(node, id + ".sha256 is missing");
      Files.writeString(index, "\uFEFF" + lines.replace("\n", "\r\n"));
      Files.write(file, Samples.noise(99, 1));
      assertRefused(node, "dictionary " + id + " in folder " + folder + " was altered");
      Files.delete(file);
      assertRefused(node, id + ".zdict is missing");
      Files.delete(index);
      assertRefused(node, INDEX + " is missing");
    }
  }

  @DatabaseTest(H2)
  void dictionariesFromClasspath_folderOrJar_readsAndWritesWithoutADatabase() throws IOException {
    Path jar = temporary.resolve("application.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String name : folder.toFile().list()) {
        out.putNextEntry(new JarEntry("dictionaries/" + name));
        Files.copy(folder.resolve(name), out);
      }
    }

    for (Path classPath : List.of(folder.getParent(), jar)) {
      try (Blobpress node = bundle(Blobpress.builder(), classPath, "/dictionaries/").build()) {
        assertThat(node.decodeText(stored)).isEqualTo(ORDER);
        assertThat(writesWith(node)).isEqualTo(id);
        assertThat(node.dictionaries().activeId(ODD_PROFILE)).isPresent();
      }
    }
    assertThatThrownBy(() -> bundle(Blobpress.builder(), jar, "elsewhere"))
        .isInstanceOf(DictionaryException.class)
        .hasMessageContaining("class path folder elsewhere");
  }

  @DatabaseTest(H2)
  void dictionariesFromClasspath_withADatabase_writesOnlyWithWhatTheTablesHold(
      TestDatabase database) throws IOException {
    try (Blobpress node =
        bundle(Node.builder(database.dataSource()), folder.getParent(), "dictionaries").build()) {
      assertThat(node.decodeText(stored)).isEqualTo(ORDER);
      assertThat(writesWith(node)).isEqualTo("none");

      node.dictionaries().importFrom(folder);

      assertThat(writesWith(node)).isEqualTo(id);
    }
  }

  private void assertRefused(Blobpress node, String message) {
    assertThatThrownBy(() -> node.dictionaries().importFrom(folder))
        .isInstanceOf(DictionaryException.class)
        .hasMessageContaining(message);
    assertThat(node.dictionaries().list()).isEmpty();
  }

  private Path exportOf(TrainedModel dictionary) throws IOException {
    Path export = Files.createDirectory(temporary.resolve(ContentId.digest(dictionary.content())));
    String hex = ContentId.hex(dictionary.id());
    Files.write(export.resolve(hex + ".zdict"), dictionary.content());
    Files.writeString(
        export.resolve(INDEX),
        "@.sha256=%s\n@.profile=p\n@.ratio=2\n@.sampleBytes=1\n@.createdAt=2020-01-01T00:00:00Z"
            .formatted(ContentId.digest(dictionary.content()))
            .replace("@", hex));
    return export;
  }

  private static Blobpress.Builder bundle(Blobpress.Builder builder, Path classPath, String name)
      throws IOException {
    Thread thread = Thread.currentThread();
    ClassLoader previous = thread.getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classPath.toUri().toURL()})) {
      thread.setContextClassLoader(loader);
      return builder.dictionariesFromClasspath(name);
    } finally {
      thread.setContextClassLoader(previous);
    }
  }
}
