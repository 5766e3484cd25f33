package io.blobpress.format;

import java.util.Locale;

/**
 * The form that a value has in its column. All but {@link #BLOBPRESS} are foreign: other programs
 * write and read them too, and a profile reads them only when told to.
 *
 * <p>Those after {@link #ZIP} can be read but not written. Where one is marked so, its reader is in
 * the artifact {@code blobpress-formats}.
 */
public enum Format {
  /** The Blobpress envelope, which every profile reads. */
  BLOBPRESS,
  /** The original bytes with nothing around them. */
  PLAIN,
  /** RFC 1952, as from .NET's {@code GZipStream} or SQL Server's {@code COMPRESS()}. */
  GZIP,
  /** RFC 1950, as from PHP's {@code gzcompress()}. */
  ZLIB,
  /** Raw RFC 1951, as from .NET's {@code DeflateStream}. It has no signature and no checksum. */
  DEFLATE,
  /** The original length in four little-endian bytes, then gzip: a common C# idiom. */
  LENGTH_GZIP,
  /** The result of {@code COMPRESS()} in MySQL and MariaDB. */
  MYSQL,
  /** Standard Zstandard frames. */
  ZSTD,
  /** A zip archive of one entry. It can be read but not written. */
  ZIP,
  /** LZ4 frames, as from the {@code lz4} tool. */
  LZ4_FRAME,
  /** The output of lz4-java's {@code LZ4BlockOutputStream}. */
  LZ4_STREAM,
  /** Snappy's framing format, or the output of {@code SnappyOutputStream}. Needs the artifact. */
  SNAPPY_STREAM,
  /** One or more bzip2 streams. Needs the artifact. */
  BZIP2,
  /** One or more xz streams. Needs the artifact. */
  XZ,
  /** The result of Qt's {@code qCompress()}: the length in four big-endian bytes, then zlib. */
  QT,
  /** zlib whose writer flushed it and never finished it, so that it has no checksum. */
  ZLIB_UNFINISHED,
  /** The length in four little-endian bytes, then an LZ4 block. No signature and no checksum. */
  LENGTH_LZ4,
  /** A raw Snappy block. No signature and no checksum. Needs the artifact. */
  SNAPPY,
  /** RFC 7932. No signature and no checksum. Needs the artifact. */
  BROTLI;

  /** Returns whether a value's first bytes tell this format, so that it is safe to try on any. */
  public boolean hasSignature() {
    return switch (this) {
      case PLAIN, DEFLATE, ZLIB_UNFINISHED, LENGTH_LZ4, SNAPPY, BROTLI -> false;
      default -> true;
    };
  }

  /** Returns the name as the command line spells it, such as {@code length-gzip}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
