package io.blobpress.cli.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Input;
import io.blobpress.format.Format;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A stored value as it comes from a SQL console, by way of a clipboard, an editor or a shell. */
final class PastedValue {
  /** SQL Server and MariaDB print the first; psql the second, and COPY doubles its backslash. */
  private static final Pattern HEX_PREFIX = Pattern.compile("0[xX]|\\\\{1,2}x|[xX](?=')");

  /** UTF-8, UTF-32 and UTF-16 byte-order marks, as their bytes read in ISO 8859-1. */
  private static final Pattern MARK =
      Pattern.compile(
          "^(\\xEF\\xBB\\xBF|\\xFF\\xFE\\x00\\x00|\\x00\\x00\\xFE\\xFF|\\xFF\\xFE|\\xFE\\xFF)");

  private final byte[] input;
  private final Optional<String> text;
  private final Blobpress press;

  private PastedValue(byte[] input, Blobpress press) {
    this.input = input;
    this.text = asText(input);
    this.press = press;
  }

  static PastedValue read(Input input, Blobpress press) {
    // Hex takes two bytes for one, and more with line breaks.
    return new PastedValue(input.read(3 * press.maxValueSize()), press);
  }

  /** Returns the stored bytes: those that hex spells, Base64 as bare ASCII, or else the input. */
  byte[] stored(FormatList formats) {
    if (text.isEmpty()) {
      return input;
    }
    // If plain values are read, text that looks like hex or Base64 may be the value itself.
    boolean mayBePlain = formats.formats().contains(Format.PLAIN);
    String compact = unquote(text.get().lines().map(String::strip).collect(Collectors.joining()));
    byte[] ascii = compact.getBytes(US_ASCII);
    boolean base64 = !compact.isEmpty() && compact.chars().allMatch(PastedValue::isBase64Digit);
    Matcher prefix = HEX_PREFIX.matcher(compact);
    boolean prefixed = prefix.lookingAt();
    String digits = unquote(compact.substring(prefixed ? prefix.end() : 0)).replace(" ", "");
    if (digits.length() % 2 == 0 && digits.chars().allMatch(HexFormat::isHexDigit)) {
      byte[] bytes = HexFormat.of().parseHex(digits);
      if (prefixed || (!mayBePlain && bytes.length > 0 && press.formatOf(bytes).isPresent())) {
        return bytes;
      }
    } else if (prefixed && !mayBePlain && !(base64 && press.formatOf(ascii).isPresent())) {
      // Base64 of a length prefix can start with "0x" too.
      throw badHex(digits);
    }
    return base64 && (!mayBePlain || (formats.base64() && isCompressed(ascii, formats)))
        ? ascii
        : input;
  }

  /** Returns the failure, or one that names the line with a stray character in Base64. */
  RuntimeException explain(BlobpressException failure) {
    return text.filter(all -> all.strip().matches("(?s)[A-Za-z0-9+/]{16}.*"))
        .flatMap(all -> lineOf(all, 0, c -> !isBase64Digit(c)))
        .filter(line -> line > 1 || failure instanceof CorruptValueException)
        .<RuntimeException>map(
            line ->
                new Failure(
                    "line %d: the input starts as Base64, but holds a character that is not; paste the whole value and nothing else"
                        .formatted(line),
                    failure))
        .orElse(failure);
  }

  /** Whether the Base64 holds a compressed value. */
  private boolean isCompressed(byte[] base64, FormatList formats) {
    Profile profile = press.profile(Blobpress.DEFAULT_PROFILE).with(formats::applyTo);
    return !Arrays.equals(profile.decode(base64), base64);
  }

  private Failure badHex(String digits) {
    String all = text.orElseThrow();
    int start = all.toLowerCase(Locale.ROOT).indexOf('x') + 1;
    if (digits.chars().allMatch(HexFormat::isHexDigit)) {
      return new Failure(
          "line %d: the hex ends after an odd number of digits; did the console cut the value?"
              .formatted(all.stripTrailing().lines().count()));
    }
    return new Failure(
        ("line %d: the hex holds a character that is no hex digit; paste the whole value and"
                + " nothing else, as psql -At prints it")
            .formatted(lineOf(all, start, c -> c != '\'' && !HexFormat.isHexDigit(c)).orElse(1)));
  }

  private static Optional<Integer> lineOf(String text, int from, IntPredicate stray) {
    for (int i = from; i < text.length(); i++) {
      if (!Character.isWhitespace(text.charAt(i)) && stray.test(text.charAt(i))) {
        return Optional.of((int) text.substring(0, i + 1).lines().count());
      }
    }
    return Optional.empty();
  }

  private static boolean isBase64Digit(int c) {
    return Character.isLetterOrDigit(c) || "+/-_=".indexOf(c) >= 0;
  }

  private static String unquote(String text) {
    return text.matches("(['\"]).*\\1") ? text.substring(1, text.length() - 1) : text;
  }

  /**
   * Hex and Base64 are ASCII, which every Unicode encoding spells the same but for a byte-order
   * mark and evenly spaced zero bytes.
   */
  private static Optional<String> asText(byte[] input) {
    String head = new String(input, 0, Math.min(4, input.length), ISO_8859_1);
    int start = head.length() - MARK.matcher(head).replaceFirst("").length();
    for (int width : new int[] {1, 2, 4}) {
      for (int offset : new int[] {0, width - 1}) {
        Optional<String> text = asText(input, start, width, offset);
        if (text.isPresent()) {
          return text;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<String> asText(byte[] input, int start, int width, int offset) {
    StringBuilder text = new StringBuilder();
    for (int i = start; i < input.length; i++) {
      char c = (char) (input[i] & 0xFF);
      if ((i - start) % width != offset ? c != 0 : c > '~' || (c < ' ' && (c < '\t' || c > '\r'))) {
        return Optional.empty();
      }
      if (c != 0) {
        text.append(c);
      }
    }
    return (input.length - start) % width == 0 ? Optional.of(text.toString()) : Optional.empty();
  }
}
