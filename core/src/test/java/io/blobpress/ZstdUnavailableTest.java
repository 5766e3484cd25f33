package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.JavaProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZstdUnavailableTest {
  static final class Application {
    public static void main(String[] arguments) {
      try (Blobpress press = Blobpress.builder().build()) {
        List<Runnable> zstdCalls =
            List.of(
                () -> press.encode(new byte[100]),
                () -> press.encode(new byte[100]),
                () -> press.decode(HexFormat.of().parseHex(arguments[0])),
                () -> press.profile("p").with(p -> p.write(Format.ZSTD)).encode(new byte[100]));
        for (Runnable call : zstdCalls) {
          try {
            call.run();
          } catch (CodecUnavailableException e) {
            System.out.println("refused: " + e.getMessage());
          }
        }
        for (Codec codec : List.of(Codec.LZ4, Codec.DEFLATE, Codec.STORED)) {
          System.out.println(
              codec
                  + " gave "
                  + press.decode(press.profile("p").with(p -> p.codec(codec)).encode(new byte[100]))
                      .length);
        }
      }
    }
  }

  @Test
  void everyZstdCallExplainsAndOtherCodecsWork(@TempDir Path folder) throws Exception {
    String stored;
    try (Blobpress press = Blobpress.builder().build()) {
      stored = HexFormat.of().formatHex(press.encode(new byte[100]));
    }
    Path notAFolder = Files.createFile(folder.resolve("file"));
    Process process =
        JavaProcess.of(
                Application.class,
                List.of("-DZstdTempFolder=" + notAFolder, "-Djava.library.path=" + folder),
                stored)
            .start();
    List<String> lines = process.inputReader(UTF_8).lines().toList();

    assertThat(process.waitFor()).as("%s", lines).isZero();
    assertThat(lines)
        .filteredOn(line -> line.startsWith("refused: "))
        .hasSize(4)
        .allMatch(line -> line.contains("-DZstdTempFolder="));
    assertThat(lines).contains("lz4 gave 100", "deflate gave 100", "stored gave 100");
  }
}
