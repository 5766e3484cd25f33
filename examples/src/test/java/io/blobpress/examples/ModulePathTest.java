package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.JavaProcess;
import io.blobpress.testing.Prerequisites;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModulePathTest {
  /** The folders, in this project or Maven's repository, of the plugin, its dependencies and H2. */
  private static final Pattern NEEDED =
      Pattern.compile(
          "[/\\\\]((blobpress-)?(core|jdbi-plugin)[/\\\\](target|\\d)|fasterxml[/\\\\]jackson"
              + "|zstd-jni|lz4-java|jspecify|jdbi3-core|geantyref|slf4j-(api|nop)|h2database)");

  @Test
  void program_requiringOnlyThePlugin(@TempDir Path folder) throws Exception {
    String libraries =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(NEEDED.asPredicate())
            .collect(Collectors.joining(File.pathSeparator));
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"), "open module shop { requires io.blobpress.jdbi; }");
    Path source =
        Prerequisites.projectRoot()
            .resolve("examples/src/main/java/io/blobpress/examples/PluginAlone.java");
    String classes = folder.resolve("shop").toString();
    String[] compile = {"-p", libraries, "-d", classes, descriptor.toString(), source.toString()};
    assertThat(ToolProvider.findFirst("javac").orElseThrow().run(System.out, System.err, compile))
        .isZero();

    Process process =
        new ProcessBuilder(
                JavaProcess.launcher(),
                "--enable-native-access=com.github.luben.zstd_jni,org.lz4.java",
                "--module-path=" + libraries + File.pathSeparator + classes,
                "--module=shop/" + PluginAlone.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(process.inputReader(UTF_8).lines())
        .containsExactly("Order[id=1, details=Details[customer=ACME, items=[anvil, rope]]]");
    assertThat(process.waitFor()).isZero();
  }
}
