package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.profile;
import static io.blobpress.internal.foreign.Stored.reading;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Profile;
import io.blobpress.format.Format;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The gzip and zstd programs as second implementations. */
class StockToolsTest {
  private static final List<byte[]> ORIGINALS =
      List.of(
          new byte[0],
          order(1),
          Samples.noise(200_000, 1),
          join(Samples.orders(2000).toArray(byte[][]::new)));

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD"})
  void encodeAndDecode_againstTheTool(Format format) throws Exception {
    Profile profile = profile(p -> p.write(format));
    String tool = format.toString();
    for (byte[] original : ORIGINALS) {
      assertThat(run(profile.encode(original), tool, "-dc")).isEqualTo(original);
      assertThat(profile.decode(run(original, tool, "-c", "-9"))).isEqualTo(original);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "ZSTD"})
  void decode_twoNamedFilesInOneOutput(Format format) throws Exception {
    String file = Files.write(folder.resolve("order.json"), order(1)).toString();

    assertThat(reading(format).decode(run(new byte[0], format.toString(), "-c", file, file)))
        .isEqualTo(join(order(1), order(1)));
  }

  @Test
  void decode_zstdWithALongWindow() throws Exception {
    byte[] stored = run(order(1), "zstd", "-c", "--long=28", "--no-check", "-1");

    assertThat(reading(Format.ZSTD).decode(stored)).isEqualTo(order(1));
  }

  private byte[] run(byte[] input, String... command) throws IOException, InterruptedException {
    Prerequisites.require(
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .anyMatch(directory -> new File(directory, command[0]).canExecute()),
        command[0] + " is not installed");
    Process process =
        new ProcessBuilder(command)
            .redirectInput(Files.write(folder.resolve("input"), input).toFile())
            .redirectError(folder.resolve("errors").toFile())
            .start();
    byte[] output = process.getInputStream().readAllBytes();
    assertThat(process.waitFor()).as(Files.readString(folder.resolve("errors"))).isZero();
    return output;
  }
}
