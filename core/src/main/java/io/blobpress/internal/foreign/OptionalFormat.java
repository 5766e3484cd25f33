package io.blobpress.internal.foreign;

import io.blobpress.format.Format;
import io.blobpress.internal.Fault;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A format whose reader is a subclass in {@code blobpress-formats}. Its signature is here, so that
 * its values are named without that artifact too.
 */
public class OptionalFormat extends StoredFormat {
  protected OptionalFormat(Format format) {
    super(format, null, magicsOf(format).map(HexFormat.of()::parseHex).toArray(byte[][]::new));
  }

  private static Stream<String> magicsOf(Format format) {
    return switch (format) {
      case XZ -> Stream.of("fd377a585a00");
      case SNAPPY_STREAM -> Stream.of("ff060000734e61507059", "82534e4150505900");
      // "BZh", the level, and the start of a block or of the end mark.
      case BZIP2 ->
          IntStream.rangeClosed(1, 9)
              .boxed()
              .flatMap(
                  level ->
                      Stream.of("425a683" + level + "31415926", "425a683" + level + "17724538"));
      default -> Stream.of();
    };
  }

  @Override
  Signature signature(byte[] stored) {
    Signature found = super.signature(stored);
    // bzip2's magic is ASCII.
    return format == Format.BZIP2 && found == Signature.STRONG ? Signature.LIKELY : found;
  }

  /** Whether one of this format's magic numbers is at the cursor. */
  protected final boolean isAtMagic(Cursor cursor) {
    return magics.stream().anyMatch(cursor::startsWith);
  }

  @Override
  protected byte[] read(byte[] stored, ReadContext context) {
    throw new Fault(Fault.Kind.CODEC_UNAVAILABLE, Formats.missingReader(format), null);
  }
}
