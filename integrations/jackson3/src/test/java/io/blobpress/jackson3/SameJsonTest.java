package io.blobpress.jackson3;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.SerializationException;
import io.blobpress.serializer.Serializer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Time;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Where the two versions of Jackson differ by default, the two serializers must not. */
@SuppressWarnings("JavaUtilDate")
class SameJsonTest {
  enum Colour {
    RED {
      @Override
      public String toString() {
        return "crimson";
      }
    }
  }

  record Unsorted(int zebra, int URL, Colour colour, Map<Month, Month> months) {}

  static class Acronyms {
    private String url = "";
    private int xCoord;
    private int aValue;

    public String getURL() {
      return url;
    }

    public void setURL(String url) {
      this.url = url;
    }

    public int getXCoord() {
      return xCoord;
    }

    public void setXCoord(int x) {
      xCoord = x;
    }

    public int getaValue() {
      return aValue;
    }

    public void setaValue(int value) {
      aValue = value;
    }
  }

  static class User {
    private final boolean isAdmin;

    User() {
      this(false);
    }

    User(boolean admin) {
      isAdmin = admin;
    }

    public boolean isAdmin() {
      return isAdmin;
    }
  }

  static Stream<Object> values() {
    Acronyms acronyms = new Acronyms();
    acronyms.setURL("u");
    acronyms.setXCoord(1);
    acronyms.setaValue(2);
    return Stream.of(
        acronyms,
        new Unsorted(1, 2, Colour.RED, Map.of(Month.MAY, Month.JANUARY)),
        Month.DECEMBER,
        DayOfWeek.MONDAY,
        Year.of(2024),
        YearMonth.of(2024, 2),
        MonthDay.of(2, 29),
        LocalTime.of(1, 2),
        LocalDateTime.of(2024, 1, 2, 3, 4, 0, 500),
        OffsetTime.parse("10:00+02:00"),
        ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Berlin]"),
        ZoneOffset.ofHours(3),
        Instant.ofEpochSecond(1, 2),
        Duration.ofMillis(1500),
        Period.of(1, 2, 3),
        new Date(5),
        new java.sql.Date(86_400_000),
        Time.valueOf("10:11:12"),
        Locale.GERMANY,
        Locale.forLanguageTag("zh-Hans-CN"),
        Currency.getInstance("EUR"),
        new UUID(1, 2),
        URI.create("urn:a/b"),
        Path.of("/a/b"),
        OptionalLong.of(3),
        new BigDecimal("1E+3"),
        new double[] {1e21, 0.1, Double.NaN},
        List.of("😀/\u2028", 'c', 0.1f));
  }

  @ParameterizedTest
  @MethodSource("values")
  void toBytes_isTheSameInBothAndEachReadsIt(Object value) throws IOException {
    Class<?> type =
        value instanceof List ? List.class : value instanceof Path ? Path.class : value.getClass();
    String json = new String(Versions.TWO.toBytes(value, type), UTF_8);

    for (Versions versions : Versions.values()) {
      Object read = versions.fromBytes(versions.toBytes(value, type), type);
      assertThat(new String(versions.toBytes(read, type), UTF_8)).isEqualTo(json);
    }
  }

  @ParameterizedTest
  @EnumSource
  void encode_objectThatWouldComeBackChanged_isRefused(Versions versions) {
    try (Blobpress press = Blobpress.builder().defaults(p -> p.serializer(versions)).build()) {
      CompressedType<User> users = press.type(User.class);
      assertThatThrownBy(() -> users.encode(new User(true)))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("isAdmin");
    }
  }

  @Test
  void read_stream_isLeftOpen() throws IOException {
    Serializer serializer = Jackson3Serializer.create();
    ByteArrayInputStream in =
        new ByteArrayInputStream("[1]".getBytes(UTF_8)) {
          @Override
          public void close() {
            throw new AssertionError("closed");
          }
        };

    assertThat(serializer.read(in, List.class)).isEqualTo(List.of(1));
  }
}
