package io.blobpress.internal.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{",
        "[1,]",
        "[,1]",
        "[1 2]",
        "{\"a\":1,}",
        "{a:1}",
        "01",
        "1.",
        "-",
        "1 1",
        "nul",
        "\"a",
        "\"\\x\"",
        "\"\\u12\"",
        "\"\t\""
      })
  void parse_notJson_isNull(String text) {
    assertThat(parse(text)).isNull();
  }

  @Test
  void parse_tooDeepOrNotUtf8_isNull() {
    assertThat(parse("[".repeat(100_000) + "]".repeat(100_000))).isNull();
    assertThat(Json.parse(new byte[] {'"', (byte) 0xE9, '"'})).isNull();
  }

  @Test
  void equals_goesByMeaning() {
    assertThat(parse("{\"a\":[1.0,-0,\"\\u00e9\\/\"],\"b\":null}"))
        .isEqualTo(parse(" { \"b\" : null, \"a\" : [10e-1, 0, \"é/\"] } "))
        .hasSameHashCodeAs(parse("{\"b\":null,\"a\":[1,0,\"é/\"]}"))
        .isNotEqualTo(parse("{\"a\":[1.00000000000000000001,0,\"é/\"],\"b\":null}"));
  }

  @Test
  void toBytes_randomText_isWhatJacksonWroteAndReads() throws IOException {
    ObjectMapper jackson = new ObjectMapper();
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      StringBuilder text = new StringBuilder("😀");
      random.ints(20, 0, i % 2 == 0 ? 128 : 65536).forEach(c -> text.append((char) c));
      Object value = Map.of("a\"", List.of(text.toString(), random.nextDouble(), true));

      byte[] copy = requireNonNull(Json.parse(jackson.writeValueAsBytes(value))).toBytes();

      assertThat(jackson.readValue(copy, Object.class)).isEqualTo(value);
    }
  }

  private static @Nullable Json parse(String text) {
    return Json.parse(text.getBytes(UTF_8));
  }
}
