/** Reads snappy, brotli, bzip2 and xz for Blobpress. It only has to be on the path. */
module io.blobpress.formats {
  requires io.blobpress;
  requires org.apache.commons.compress;
  requires org.tukaani.xz;
  requires org.xerial.snappy;

  // Google's brotli decoder declares no module name, so it has that of its jar.
  requires dec;

  provides io.blobpress.internal.foreign.StoredFormat with
      io.blobpress.formats.Brotli,
      io.blobpress.formats.Bzip2,
      io.blobpress.formats.RawSnappy,
      io.blobpress.formats.SnappyStream,
      io.blobpress.formats.Xz;
}
