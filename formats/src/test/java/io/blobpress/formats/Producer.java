package io.blobpress.formats;

import com.aayushatharva.brotli4j.Brotli4jLoader;
import com.aayushatharva.brotli4j.encoder.Encoder;
import io.blobpress.format.Format;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.zip.DeflaterOutputStream;
import net.jpountz.lz4.LZ4BlockOutputStream;
import net.jpountz.lz4.LZ4CompressorWithLength;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.lz4.LZ4FrameOutputStream.BLOCKSIZE;
import net.jpountz.lz4.LZ4FrameOutputStream.FLG.Bits;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyFramedOutputStream;
import org.xerial.snappy.SnappyOutputStream;

/** Other libraries' writers, set to small blocks. */
enum Producer {
  LZ4_FRAME(Format.LZ4_FRAME, true),
  LZ4_STREAM(Format.LZ4_STREAM, true),
  SNAPPY_FRAMED(Format.SNAPPY_STREAM, true),
  SNAPPY_XERIAL(Format.SNAPPY_STREAM, false),
  BZIP2(Format.BZIP2, true),
  XZ(Format.XZ, true),
  QT(Format.QT, true),
  ZLIB_UNFINISHED(Format.ZLIB_UNFINISHED, false),
  LENGTH_LZ4(Format.LENGTH_LZ4, false),
  SNAPPY(Format.SNAPPY, false),
  BROTLI(Format.BROTLI, false);

  final Format format;
  final boolean hasChecksum;

  Producer(Format format, boolean hasChecksum) {
    this.format = format;
    this.hasChecksum = hasChecksum;
  }

  byte[] compress(byte[] original) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      switch (this) {
        case LZ4_FRAME ->
            write(
                original,
                new LZ4FrameOutputStream(
                    bytes,
                    BLOCKSIZE.SIZE_64KB,
                    original.length,
                    Bits.BLOCK_INDEPENDENCE,
                    Bits.BLOCK_CHECKSUM,
                    Bits.CONTENT_CHECKSUM,
                    Bits.CONTENT_SIZE));
        case LZ4_STREAM -> write(original, new LZ4BlockOutputStream(bytes));
        case SNAPPY_FRAMED -> write(original, new SnappyFramedOutputStream(bytes));
        case SNAPPY_XERIAL -> write(original, new SnappyOutputStream(bytes));
        case BZIP2 -> write(original, new BZip2CompressorOutputStream(bytes, 1));
        case XZ -> write(original, new XZOutputStream(bytes, new LZMA2Options(1)));
        case QT -> {
          bytes.write(ByteBuffer.allocate(4).putInt(original.length).array());
          write(original, new DeflaterOutputStream(bytes));
        }
        case ZLIB_UNFINISHED -> {
          try (OutputStream zlib = new DeflaterOutputStream(bytes, true)) {
            zlib.write(original);
            zlib.flush();
            return bytes.toByteArray();
          }
        }
        case LENGTH_LZ4 ->
            bytes.write(
                new LZ4CompressorWithLength(LZ4Factory.safeInstance().fastCompressor())
                    .compress(original));
        case SNAPPY -> bytes.write(Snappy.compress(original));
        case BROTLI -> {
          Brotli4jLoader.ensureAvailability();
          bytes.write(Encoder.compress(original, new Encoder.Parameters().setQuality(5)));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(byte[] original, OutputStream stream) throws IOException {
    try (stream) {
      stream.write(original);
    }
  }
}
