package io.blobpress.jackson3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.TypeRef;
import io.blobpress.testing.Prerequisites;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

@SuppressWarnings("JavaUtilDate")
@ParameterizedClass
@EnumSource(Versions.class)
class ExactTypesTest {
  record Point(int x) {}

  record Formatted(@JsonFormat(shape = JsonFormat.Shape.NUMBER) Timestamp time) {}

  private final Blobpress press;
  private final List<String> rows = new ArrayList<>();

  ExactTypesTest(Versions versions) {
    press = Blobpress.builder().defaults(p -> p.serializer(versions).strictObjects()).build();
  }

  @AfterEach
  void close() {
    press.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-01 10:00:00",
        "2024-03-01 10:00:00.000001",
        "1969-12-31 23:59:59.999999999",
        "1400-01-01 00:00:00.0123456"
      })
  void timestamp_keepsNanosAndPlainJacksonReadsIt(String text) throws IOException {
    Timestamp time = Timestamp.valueOf(text);
    byte[] stored = press.type(Timestamp.class).encode(time);

    assertThat(press.type(Timestamp.class).decode(stored)).isEqualTo(time);
    assertThat(new ObjectMapper().readValue(press.decode(stored), Timestamp.class).getTime())
        .isEqualTo(time.getTime());
  }

  @Test
  void timestamp_withItsOwnFormat_keepsThatFormat() {
    byte[] stored = press.type(Formatted.class).encode(new Formatted(new Timestamp(5)));

    assertThat(new String(press.decode(stored), UTF_8)).isEqualTo("{\"time\":5}");
  }

  @ParameterizedTest
  @ValueSource(strings = {"2024-03-01T00:00:00Z", "2024-03-01T05:00:00Z", "2024-02-29T23:00:00Z"})
  void sqlDate_midnightOfAnyZone_comesBack(String moment) throws IOException {
    Date date = new Date(Instant.parse(moment).toEpochMilli());
    byte[] stored = press.type(Date.class).encode(date);

    assertThat(press.type(Date.class).decode(stored)).isEqualTo(date);
    assertThat(new ObjectMapper().readValue(press.decode(stored), Date.class)).isEqualTo(date);
  }

  @Test
  void untypedValues_comeBackAsTheManualSays() throws IOException {
    row("`String`, `Boolean`, null", "the same", "a", "a", true, true);
    BigInteger huge = BigInteger.TEN.pow(30);
    row(
        "`Byte`, `Short`, `Integer`, `Long`, `BigInteger`",
        "the first of `Integer`, `Long` and `BigInteger` that holds it",
        (byte) 1,
        1,
        (short) 1,
        1,
        1L,
        1,
        1L << 40,
        1L << 40,
        BigInteger.ONE,
        1,
        huge,
        huge);
    row(
        "`Float`, `Double`",
        "`Double`; NaN and the infinities as `String`",
        0.1f,
        0.1,
        1e10,
        1e10,
        Double.NaN,
        "NaN",
        Float.POSITIVE_INFINITY,
        "Infinity");
    row(
        "`BigDecimal`",
        "a whole number as above; `Double` if that prints the same digits; else `BigDecimal`",
        BigDecimal.TEN,
        10,
        new BigDecimal("1.5"),
        1.5,
        new BigDecimal("1.50"),
        new BigDecimal("1.50"));
    row(
        "`Character`, enum, `UUID`",
        "`String`",
        'c',
        "c",
        DayOfWeek.MONDAY,
        "MONDAY",
        new UUID(0, 0),
        new UUID(0, 0).toString());
    row(
        "`java.time` types, `Date`, `Timestamp`",
        "`String`, in ISO 8601",
        LocalDate.of(2024, 3, 1),
        "2024-03-01",
        new java.util.Date(1),
        "1970-01-01T00:00:00.001+00:00",
        Timestamp.from(Instant.ofEpochSecond(0, 1000)),
        "1970-01-01T00:00:00.000001000+00:00");
    row("`byte[]`", "`String`, in Base64", new byte[] {1}, "AQ==");
    row("`Optional`", "its content, or null", Optional.of("a"), "a");
    row(
        "`List`, `Set`, arrays of objects or numbers",
        "`List`",
        Set.of(1),
        List.of(1),
        new long[] {1},
        List.of(1),
        new String[] {"a"},
        List.of("a"));
    row(
        "`Map`, record, bean",
        "`Map` with `String` keys",
        Map.of(1, 2),
        Map.of("1", 2),
        new Point(1),
        Map.of("x", 1));
    row(
        "`JsonNode` of Jackson 2 or 3",
        "its content, by the rows above",
        JsonNodeFactory.instance.arrayNode().add(1),
        List.of(1),
        new JsonMapper().readTree("{\"a\":[\"😀\"]}"),
        Map.of("a", List.of("😀")));

    assertThat(Files.readString(Prerequisites.projectRoot().resolve("docs/objects.md")))
        .contains("|---|---|\n" + String.join("\n", rows) + "\n\n");
  }

  private void row(String written, String read, Object... pairs) {
    rows.add("| " + written + " | " + read + " |");
    CompressedType<Object> alone = press.type(Object.class);
    CompressedType<Map<String, Object>> map = press.type(new TypeRef<>() {});
    for (int i = 0; i < pairs.length; i += 2) {
      assertThat(alone.decode(alone.encode(pairs[i]))).isEqualTo(pairs[i + 1]);
      assertThat(map.decode(map.encode(Map.of("k", pairs[i])))).containsEntry("k", pairs[i + 1]);
    }
  }
}
