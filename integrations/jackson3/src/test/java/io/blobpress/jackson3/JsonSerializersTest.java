package io.blobpress.jackson3;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.TypeRef;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.Serializer;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

/** One suite for both serializers, each also reading what the other wrote. */
@ParameterizedClass
@EnumSource(Versions.class)
class JsonSerializersTest {
  record Times(
      Instant instant,
      OffsetDateTime offset,
      ZonedDateTime zoned,
      LocalDate date,
      Duration duration) {}

  record Box<T>(T content, Optional<BigDecimal> price) {}

  record Before(String name, int dropped) {}

  record After(String name, Optional<String> added) {}

  record Snake(String firstName) {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes(@JsonSubTypes.Type(Circle.class))
  sealed interface Shape {}

  record Circle(int radius) implements Shape {}

  static final class WriteOnly {
    public final int first;

    WriteOnly(int a, int b) {
      first = a + b;
    }
  }

  private final Versions versions;
  private final Blobpress press;

  JsonSerializersTest(Versions versions) {
    this.versions = versions;
    this.press = Blobpress.builder().defaults(p -> p.serializer(versions)).build();
  }

  @AfterEach
  void close() {
    press.close();
  }

  @Test
  void times_keepNanosOffsetAndZone() {
    Instant now = Instant.parse("2024-10-27T01:30:00.123456789Z");
    assertComesBack(
        press.type(Times.class),
        new Times(
            now,
            now.atOffset(ZoneOffset.ofHours(-7)),
            now.atZone(ZoneId.of("Europe/Berlin")),
            LocalDate.of(2024, 2, 29),
            Duration.ofNanos(-1)));
  }

  @Test
  void generics_andExactDecimals() {
    CompressedType<Box<List<Shape>>> type = press.type(new TypeRef<Box<List<Shape>>>() {});
    assertComesBack(
        type,
        new Box<>(
            List.of(new Circle(2)), Optional.of(new BigDecimal("0.10000000000000000000100"))));
    assertComesBack(type, new Box<>(List.of(), Optional.empty()));
  }

  @Test
  void untypedNumbers_loseNoDigit() {
    assertComesBack(
        press.type(new TypeRef<Map<String, Object>>() {}),
        Map.of("double", 0.1, "decimal", new BigDecimal("1.10"), "long", Long.MAX_VALUE));
    Class<?> node =
        versions.readsWithThree() ? tools.jackson.databind.JsonNode.class : JsonNode.class;
    Object tree = press.type(node).decode(press.encodeText("[0.12345678901234567890,1.0]"));
    assertThat(tree).hasToString("[0.12345678901234567890,1.0]");
  }

  @Test
  void classThatGainedAndLostAField() {
    byte[] stored = press.type(Before.class).encode(new Before("a", 1));
    assertThat(press.type(After.class).decode(stored)).isEqualTo(new After("a", Optional.empty()));
  }

  @Test
  void valuesBeyondJacksonsReadLimits() {
    assertComesBack(
        press.type(new TypeRef<Map<String, BigInteger>>() {}),
        Map.of("k".repeat(60_000), BigInteger.TEN.pow(2000)));
    assertComesBack(press.type(Snake.class), new Snake("x".repeat(20_000_001)));
  }

  @Test
  void halfASurrogatePair_isKeptAsAnEscape() {
    assertComesBack(press.type(Snake.class), new Snake("a\ud83d b\ude00 😀"));
  }

  @Test
  void classThatCannotBeRead_isNotWritten() {
    assertThatThrownBy(() -> press.type(WriteOnly.class).encode(new WriteOnly(1, 2)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("could not be read back");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"dropped\":\"secret\"}",
        "{\"name\":secret}",
        "{} secret",
        "null",
        "",
        "{\"name\":\"secret"
      })
  void otherContent_isAnErrorThatDoesNotQuoteIt(String json) {
    assertThatThrownBy(() -> press.type(Before.class).decode(press.encodeText(json)))
        .isInstanceOf(SerializationException.class)
        .satisfies(e -> assertThat(stackTrace(e)).doesNotContain("secret"));
  }

  @Test
  void ownMapper_isUsed() {
    Serializer own =
        versions.readsWithThree()
            ? Jackson3Serializer.create(
                JsonMapper.builder()
                    .propertyNamingStrategy(
                        tools.jackson.databind.PropertyNamingStrategies.SNAKE_CASE)
                    .build())
            : JacksonSerializer.create(
                new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE));
    Profile profile = press.profile("p").with(p -> p.serializer(own));
    assertThat(press.decodeText(profile.type(Snake.class).encode(new Snake("a"))))
        .isEqualTo("{\"first_name\":\"a\"}");
    assertComesBack(profile.type(Snake.class), new Snake("x".repeat(20_000_001)));
  }

  private static String stackTrace(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text));
    return text.toString();
  }

  private static <T> void assertComesBack(CompressedType<T> type, T value) {
    assertThat(type.decode(type.encode(value))).isEqualTo(value);
  }
}
