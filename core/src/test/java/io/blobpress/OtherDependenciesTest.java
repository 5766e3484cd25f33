package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.serializer.JavaSerializer;
import io.blobpress.testing.JavaProcess;
import java.io.File;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OtherDependenciesTest {
  static final class Application {
    public static void main(String[] arguments) {
      try (Blobpress press =
          Blobpress.builder()
              .profile("java", p -> p.serializer(JavaSerializer.allowing("x.Y")).strictObjects())
              .build()) {
        System.out.println(press.decodeText(press.encodeText("text".repeat(50))).length());
        System.out.println(press.decode(press.encode(new byte[100])).length);
        CompressedType<long[]> numbers = press.profile("java").type(long[].class);
        System.out.println(numbers.decode(numbers.encode(new long[] {7}))[0]);
        try {
          press.type(long[].class).encode(new long[1]);
        } catch (SerializationException e) {
          System.out.println(e.getMessage().contains("add jackson-databind"));
        }
      }
    }
  }

  @Test
  void withoutJackson_onlyTheDefaultSerializerFails() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("jackson-"))
            .collect(Collectors.joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                JavaProcess.launcher(),
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                classPath,
                Application.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(process.inputReader(UTF_8).lines()).containsExactly("200", "100", "7", "true");
    assertThat(process.waitFor()).isZero();
  }
}
