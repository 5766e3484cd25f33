package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.Samples;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class DictionaryMentionTest {
  @Test
  void test_headerAfterAnyPrefixInAnyWrapper_findsOnlyItsOwnId() {
    byte[] header = HexFormat.of().parseHex("c1df4be807" + "3fa9c210" + "01020304");
    for (int prefix = 0; prefix <= 32; prefix++) {
      byte[] bare =
          ByteBuffer.allocate(prefix + header.length + 200)
              .put(Samples.noise(prefix, prefix))
              .put(header)
              .put(Samples.noise(200, 1))
              .array();
      List<byte[]> forms =
          List.of(
              bare,
              Base64.getEncoder().encode(bare),
              Base64.getUrlEncoder().encode(bare),
              Base64.getMimeEncoder().encode(bare),
              HexFormat.of().formatHex(bare).getBytes(UTF_8),
              ("0x" + HexFormat.of().withUpperCase().formatHex(bare)).getBytes(UTF_8),
              new String(bare, ISO_8859_1).getBytes(UTF_8));

      assertThat(forms)
          .as("prefix of " + prefix)
          .allMatch(new DictionaryMention("3fa9c210"))
          .noneMatch(new DictionaryMention("3fa9c211"));
    }
  }
}
