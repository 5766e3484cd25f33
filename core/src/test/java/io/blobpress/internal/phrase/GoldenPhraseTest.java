package io.blobpress.internal.phrase;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Every release reads what earlier ones wrote. Files and lines are added, and never changed. */
class GoldenPhraseTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvFileSource(
      resources = "/golden/phrase/values-v1.tsv",
      delimiter = '\t',
      numLinesToSkip = 1,
      encoding = "UTF-8")
  void decompress_bothDecodersGiveTheOriginal(
      String model, String name, int length, String sha256, String payload) throws Exception {
    byte[] bytes = HexFormat.of().parseHex(payload.equals("-") ? "" : payload);
    byte[] value = Checks.of(resource(model)).tryDecode(bytes, length).orElseThrow();
    assertThat(MessageDigest.getInstance("SHA-256").digest(value))
        .as(name)
        .isEqualTo(HexFormat.of().parseHex(sha256));
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = GoldenPhraseTest.class.getResourceAsStream("/golden/phrase/" + name)) {
      return in.readAllBytes();
    }
  }
}
