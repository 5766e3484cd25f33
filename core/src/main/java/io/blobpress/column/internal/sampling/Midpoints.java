package io.blobpress.column.internal.sampling;

import io.blobpress.column.internal.keys.KeyColumn;
import io.blobpress.column.internal.keys.RowKey;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Guesses at a key halfway between two others. Only the database knows their order, so there are
 * several, the best first. The last is the upper key itself, which is sure to split the range.
 */
final class Midpoints {
  private static final int TEXT_POSITIONS = 8;

  private Midpoints() {}

  /** Each guess has the values that the two keys share, and one more. */
  static Set<RowKey> between(List<KeyColumn> columns, RowKey low, RowKey high) {
    Set<RowKey> guesses = new LinkedHashSet<>();
    for (int i = 0; i < columns.size(); i++) {
      if (!low.text(i).equals(high.text(i))) {
        List<Object> values =
            new ArrayList<>(
                of(columns.get(i).kindOf(low.text(i), high.text(i)), low.text(i), high.text(i)));
        values.add(high.values().get(i));
        for (Object value : values) {
          guesses.add(
              RowKey.of(
                  Stream.concat(high.values().stream().limit(i), Stream.of(value)).toArray()));
        }
      }
    }
    return guesses;
  }

  private static List<?> of(KeyColumn.Kind kind, String low, String high) {
    return switch (kind) {
      case NUMBER -> {
        BigDecimal sum = new BigDecimal(low).add(new BigDecimal(high));
        yield List.of(sum.divide(BigDecimal.valueOf(2), RoundingMode.CEILING));
      }
      case BYTES -> List.of(ofHex(low, high));
      case UUID -> ofUuids(low, high);
      case TIME -> ofTimes(low, high);
      case TEXT -> ofTexts(low, high);
      case OTHER -> List.of();
    };
  }

  private static String ofHex(String low, String high) {
    int length = Math.max(low.length(), high.length());
    BigInteger sum =
        new BigInteger(low + "0".repeat(length - low.length()), 16)
            .add(new BigInteger(high + "0".repeat(length - high.length()), 16));
    String middle = sum.add(BigInteger.ONE).shiftRight(1).toString(16);
    return "0".repeat(length - middle.length()) + middle;
  }

  /** MariaDB sorts some UUIDs by their last group first, so one guess halves every group. */
  private static List<String> ofUuids(String low, String high) {
    String[] lows = low.split("-", -1);
    String[] highs = high.split("-", -1);
    return List.of(
        IntStream.range(0, lows.length)
            .mapToObj(i -> ofHex(lows[i], highs[i]))
            .collect(Collectors.joining("-")),
        ofHex(low.replace("-", ""), high.replace("-", ""))
            .replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-"));
  }

  private static List<String> ofTimes(String low, String high) {
    try {
      LocalDateTime from = time(low);
      LocalDateTime middle = from.plus(Duration.between(from, time(high)).dividedBy(2));
      return List.of(
          DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.ROOT).format(middle)
              + high.replaceFirst("^.{10}[ :.\\d]*", ""));
    } catch (DateTimeParseException e) {
      return List.of(); // Such as MariaDB's 0000-00-00.
    }
  }

  private static LocalDateTime time(String text) {
    String local = text.replaceFirst("^(.{10}[ :.\\d]*).*", "$1");
    return LocalDateTime.parse(local.length() == 10 ? local + "T00:00" : local.replace(' ', 'T'));
  }

  /** The collation may ignore the first difference, so the next few places are tried too. */
  private static List<String> ofTexts(String low, String high) {
    int[] lows = low.codePoints().toArray();
    int[] highs = high.codePoints().toArray();
    int common = Arrays.mismatch(lows, highs);
    List<String> guesses = new ArrayList<>();
    for (int i = common; i < Math.min(highs.length, common + TEXT_POSITIONS); i++) {
      String prefix = new String(highs, 0, i);
      int from = i < lows.length ? lows[i] : ' ';
      int folded = (Character.toLowerCase(from) + Character.toLowerCase(highs[i]) + 1) / 2;
      for (int middle : new int[] {folded, (from + highs[i] + 1) / 2, highs[i]}) {
        if (Character.getType(middle) != Character.SURROGATE) {
          guesses.add(prefix + Character.toString(middle));
        }
      }
    }
    return guesses;
  }
}
