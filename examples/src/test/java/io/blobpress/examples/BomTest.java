package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The BOM has no parent, so nothing else keeps it in step with the build. */
class BomTest {
  @Test
  void bom_listsEachPublishedModuleInTheBuildsVersion() throws IOException {
    List<String> published = new ArrayList<>(List.of("blobpress-bom"));
    for (String module : values(pom("."), "module")) {
      if (pom(module).contains("maven-source-plugin")) {
        published.add(values(pom(module), "artifactId").get(1));
      }
    }

    assertThat(values(pom("bom"), "artifactId"))
        .filteredOn(name -> name.startsWith("blobpress-"))
        .containsExactlyInAnyOrderElementsOf(published);
    String version = values(pom("."), "version").get(0);
    assertThat(values(pom("bom"), "version")).startsWith(version);
    assertThat(read("README.md")).contains("<version>" + version + "</version>");
  }

  private static List<String> values(String xml, String element) {
    return Pattern.compile("<" + element + ">(.*?)</")
        .matcher(xml)
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  private static String pom(String module) throws IOException {
    return read(module + "/pom.xml");
  }

  private static String read(String file) throws IOException {
    return Files.readString(Prerequisites.projectRoot().resolve(file));
  }
}
