package io.blobpress.format;

import java.util.Locale;

/**
 * The form that a value has in its column. All but {@link #BLOBPRESS} are foreign: other programs
 * write and read them too, and a profile reads them only when told to.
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
  ZIP;

  /** Returns the name as the command line spells it, such as {@code length-gzip}. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
