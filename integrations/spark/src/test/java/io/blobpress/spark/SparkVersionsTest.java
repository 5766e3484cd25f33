package io.blobpress.spark;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import net.jpountz.lz4.LZ4Factory;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.Test;

/** The other tests run on the libraries that Spark brings, and not on those that core asks for. */
class SparkVersionsTest {
  @Test
  void libraries_haveTheVersionsInSparksOwnPom() throws IOException, URISyntaxException {
    Path core = folderOf(SparkContext.class);
    String version = core.getFileName().toString();
    String pom =
        Files.readString(
            core.resolve(
                "../../spark-parent_2.13/%1$s/spark-parent_2.13-%1$s.pom".formatted(version)));

    assertThat(pom.replaceAll("\\s", ""))
        .contains(
            "zstd-jni</artifactId><version>" + folderOf(Zstd.class).getFileName() + "<",
            "lz4-java</artifactId><version>" + folderOf(LZ4Factory.class).getFileName() + "<",
            "<fasterxml.jackson.version>" + folderOf(ObjectMapper.class).getFileName() + "<");
  }

  /** In Maven's repository, a jar's folder is named for its version. */
  private static Path folderOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).getParent();
  }
}
