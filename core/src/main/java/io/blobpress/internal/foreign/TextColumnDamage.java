package io.blobpress.internal.foreign;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.internal.Fault;
import io.blobpress.internal.text.Text;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Recognizes what a text column makes of bytes that are bound to it. No database is sure to refuse
 * them, and what comes back would pass for plain text.
 */
final class TextColumnDamage {
  /** The envelope's and gzip's magic under PostgreSQL's {@code bytea_output = escape}. */
  private static final List<byte[]> ESCAPED = utf8("\\301\\337", "\\037\\213\\010");

  /** The same after H2, or MariaDB outside strict mode, replaced what is not UTF-8. */
  private static final List<byte[]> REPLACED =
      utf8("\uFFFD\uFFFD", "\u001F\uFFFD\b", "\u001F?\b", "??");

  private static final String ADVICE =
      "make the column binary, or give the profile writeBase64(...), or write(Format.PLAIN) with"
          + " textColumn()";

  private TextColumnDamage() {}

  /**
   * Throws if the value is what a text column made of bound bytes.
   *
   * @param isSuspect whether it came from a text column that the profile would bind bytes to
   */
  static void check(byte[] stored, List<StoredFormat> enabled, boolean isSuspect) {
    Cursor cursor = new Cursor(stored, 0);
    if (isHex(stored) && (isSuspect || hasSignature(stored, enabled))) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is PostgreSQL's hex text for bytes (\\x...), as when bytes are bound to a text"
              + " column; nothing is lost, since decode(substr(the_column, 3), 'hex') gives them"
              + " back; then %s",
          ADVICE);
    }
    if (isSuspect && ESCAPED.stream().anyMatch(cursor::startsWith)) {
      throw Fault.of(
          Fault.Kind.UNKNOWN_FORMAT,
          "value is PostgreSQL's escaped text for bytes, as when bytes are bound to a text column;"
              + " nothing is lost, since decode(the_column, 'escape') gives them back; then %s",
          ADVICE);
    }
    if (isSuspect
        && REPLACED.stream().anyMatch(cursor::startsWith)
        && !Text.isOrdinary(stored, 0, UTF_8)) {
      throw Fault.of(
          Fault.Kind.CORRUPT,
          "value is damaged: compressed bytes were bound to a text column, which replaced some of"
              + " them; %s, and write the value again",
          ADVICE);
    }
  }

  private static boolean isHex(byte[] stored) {
    return stored.length >= 2
        && stored[0] == '\\'
        && stored[1] == 'x'
        && stored.length % 2 == 0
        && IntStream.range(2, stored.length).allMatch(i -> HexFormat.isHexDigit(stored[i]));
  }

  private static boolean hasSignature(byte[] hex, List<StoredFormat> enabled) {
    int digits = Math.min(hex.length - 2, 2 * StoredFormat.SIGNATURE_SIZE);
    byte[] start = HexFormat.of().parseHex(new String(hex, 2, digits, US_ASCII));
    return enabled.stream().anyMatch(format -> format.signature(start).isAbove(Signature.WEAK));
  }

  private static List<byte[]> utf8(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
  }
}
