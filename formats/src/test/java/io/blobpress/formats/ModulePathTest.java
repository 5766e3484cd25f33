package io.blobpress.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.JavaProcess;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModulePathTest {
  private static final Pattern NEEDED =
      Pattern.compile(
          "[/\\\\]((blobpress-)?(core|formats)[/\\\\](target[/\\\\](?!test-)|\\d)|fasterxml[/\\\\]jackson|zstd-jni|lz4-java"
              + "|jspecify|commons-(compress|io|codec|lang3)|tukaani|snappy-java|org[/\\\\]brotli)");

  @Test
  void readers_areFoundWithoutBeingRequired(@TempDir Path folder) throws Exception {
    String modules =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(NEEDED.asPredicate())
            .collect(Collectors.joining(File.pathSeparator));
    Path descriptor =
        Files.writeString(
            folder.resolve("module-info.java"), "module shop { requires io.blobpress; }");
    Path source =
        Files.writeString(
            folder.resolve("Main.java"),
            """
        package shop;
        public class Main {
          public static void main(String[] values) {
            var formats = java.util.Set.of(io.blobpress.format.Format.values());
            var press = io.blobpress.Blobpress.builder().defaults(p -> p.read(formats)).build();
            for (String hex : values) {
              System.out.println(press.decodeText(java.util.HexFormat.of().parseHex(hex)));
            }
          }
        }
        """);
    String classes = folder.resolve("shop").toString();
    assertThat(
            ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "-p",
                    modules,
                    "-d",
                    classes,
                    descriptor.toString(),
                    source.toString()))
        .isZero();
    List<String> command =
        new ArrayList<>(
            List.of(
                JavaProcess.launcher(),
                "-p",
                modules + File.pathSeparator + classes,
                "-m",
                "shop/shop.Main"));
    Stream.of(Producer.values())
        .forEach(
            producer ->
                command.add(HexFormat.of().formatHex(producer.compress("anvil".getBytes(UTF_8)))));

    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();

    assertThat(process.inputReader(UTF_8).lines())
        .hasSize(Producer.values().length)
        .containsOnly("anvil");
    assertThat(process.waitFor()).isZero();
  }
}
