package io.blobpress.internal.object;

import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.concurrent.PriorityBlockingQueue;
import org.jspecify.annotations.Nullable;

/** What is known of the JDK's numbers, texts and times, and of how serializers get them wrong. */
final class Values {
  private static final int DIGITS_OF_A_DOUBLE = 15;

  /** How well a value came back. */
  enum Match {
    SAME,
    /** The same amount, moment or day, in another scale or zone. */
    EQUIVALENT,
    DIFFERENT
  }

  private Values() {}

  /** Compares two values; nothing if only their written forms can tell. */
  static Optional<Match> match(Object value, Object copy) {
    if (value instanceof Number && (copy instanceof Number || copy instanceof String)) {
      return Optional.of(matchNumbers(value, copy));
    }
    Instant moment = momentOf(value);
    if (moment != null && momentOf(copy) != null) {
      return Optional.of(matchTimes(value, copy, moment.equals(momentOf(copy))));
    }
    if (Objects.deepEquals(comparable(value), comparable(copy))) {
      return Optional.of(Match.SAME);
    }
    boolean equalsTells =
        value instanceof String
            || value instanceof Boolean
            || (value.getClass() == copy.getClass()
                && (value instanceof TemporalAccessor
                    || value instanceof Duration
                    || value instanceof Enum
                    || value.getClass().isArray()));
    return equalsTells ? Optional.of(Match.DIFFERENT) : Optional.empty();
  }

  /** Sorts the values of one class into at most 32 groups that a serializer may treat apart. */
  @SuppressWarnings({
    "EnumOrdinal",
    "JavaInstantGetSecondsGetNano",
    "JavaDurationGetSecondsGetNano"
  })
  static int group(Object value) {
    if (value instanceof String text) {
      return text.isEmpty() ? 0 : 1;
    }
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    if (value instanceof BigDecimal decimal) {
      return (decimal.precision() > DIGITS_OF_A_DOUBLE ? 2 : 0) + (decimal.signum() & 1);
    }
    if (value instanceof Number number) {
      return number.doubleValue() == 0 ? 0 : Double.isFinite(number.doubleValue()) ? 1 : 2;
    }
    if (value instanceof Enum<?> constant) {
      return constant.ordinal() & 31;
    }
    if (value instanceof Date date) {
      return precision(exactly(date).getNano());
    }
    if (value instanceof Duration duration) {
      return precision(duration.getNano());
    }
    if (value instanceof TemporalAccessor time && time.isSupported(ChronoField.NANO_OF_SECOND)) {
      boolean offset =
          time.isSupported(ChronoField.OFFSET_SECONDS) && time.get(ChronoField.OFFSET_SECONDS) != 0;
      return precision(time.get(ChronoField.NANO_OF_SECOND)) + (offset ? 4 : 0);
    }
    return value.getClass().isArray() && Array.getLength(value) == 0 ? 0 : 1;
  }

  /** Whether {@code copy} is the same time as {@code value} with fewer digits of its second. */
  static boolean isTruncated(Object value, Object copy) {
    Object second = wholeSecond(value);
    return second != null && second.equals(wholeSecond(copy)) && group(copy) % 4 < group(value) % 4;
  }

  private static @Nullable Object wholeSecond(Object value) {
    if (value instanceof Time) {
      return value.toString();
    }
    Object moment = Objects.requireNonNullElse(momentOf(value), value);
    return moment instanceof Temporal time && time.isSupported(ChronoField.NANO_OF_SECOND)
        ? time.with(ChronoField.NANO_OF_SECOND, 0)
        : null;
  }

  /** The class of what sorts a collection or map: {@code Comparable}, a comparator's, or null. */
  static @Nullable Class<?> orderOf(Object value) {
    Comparator<?> order;
    if (value instanceof SortedSet<?> set) {
      order = set.comparator();
    } else if (value instanceof SortedMap<?, ?> map) {
      order = map.comparator();
    } else if (value instanceof PriorityQueue<?> queue) {
      order = queue.comparator();
    } else if (value instanceof PriorityBlockingQueue<?> queue) {
      order = queue.comparator();
    } else {
      return null;
    }
    return order == null
            || order.equals(Comparator.naturalOrder())
            || order.getClass().getName().equals("com.google.common.collect.NaturalOrdering")
        ? Comparable.class
        : order.getClass();
  }

  /** A hash of the content, to tell whether a value is another than the one seen before. */
  static int hash(Object value) {
    return value instanceof String
        ? value.hashCode()
        : Arrays.deepHashCode(new Object[] {comparable(value)});
  }

  static boolean isEmpty(@Nullable Object value) {
    return value == null
        || value.equals("")
        || (value instanceof Collection<?> elements && elements.isEmpty())
        || (value instanceof Map<?, ?> map && map.isEmpty())
        || (value.getClass().isArray() && Array.getLength(value) == 0);
  }

  /** A URL's own equals looks up the host, and atomic numbers and builders have none. */
  private static Object comparable(Object value) {
    return value instanceof URL || value instanceof CharSequence || value instanceof Number
        ? value.toString()
        : value;
  }

  private static int precision(int nanos) {
    return nanos == 0 ? 0 : nanos % 1_000_000 == 0 ? 1 : nanos % 1000 == 0 ? 2 : 3;
  }

  private static Match matchNumbers(Object value, Object copy) {
    if (value.equals(copy) || value.toString().equals(copy.toString())) {
      return Match.SAME;
    }
    try {
      if (new BigDecimal(value.toString()).compareTo(new BigDecimal(copy.toString())) != 0) {
        return Match.DIFFERENT;
      }
      return value instanceof BigDecimal && copy instanceof BigDecimal
          ? Match.EQUIVALENT
          : Match.SAME;
    } catch (NumberFormatException notFinite) {
      return Match.DIFFERENT;
    }
  }

  private static Match matchTimes(Object value, Object copy, boolean sameMoment) {
    if (!sameMoment) {
      boolean sameDayOrClock =
          (value instanceof java.sql.Date || (value instanceof Time && group(value) == group(copy)))
              && value.toString().equals(copy.toString());
      return sameDayOrClock ? Match.EQUIVALENT : Match.DIFFERENT;
    }
    boolean sameZone =
        (value instanceof Calendar one && copy instanceof Calendar other)
            ? one.getTimeZone().hasSameRules(other.getTimeZone())
            : value instanceof Date || value.equals(copy);
    return sameZone ? Match.SAME : Match.EQUIVALENT;
  }

  private static @Nullable Instant momentOf(Object value) {
    if (value instanceof Date date) {
      return exactly(date);
    }
    if (value instanceof OffsetDateTime || value instanceof ZonedDateTime) {
      return Instant.from((TemporalAccessor) value);
    }
    return value instanceof Calendar calendar ? calendar.toInstant() : null;
  }

  @SuppressWarnings("JavaUtilDate") // The toInstant of java.sql.Date and Time throws.
  private static Instant exactly(Date date) {
    return date instanceof Timestamp ? date.toInstant() : Instant.ofEpochMilli(date.getTime());
  }
}
