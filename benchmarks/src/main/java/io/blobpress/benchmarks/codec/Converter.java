package io.blobpress.benchmarks.codec;

import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import io.blobpress.Profile;
import io.blobpress.benchmarks.GzipConverter;
import io.blobpress.format.Codec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One way to compress a row and expand it. An instance serves one thread. */
interface Converter {
  byte[] encode(byte[] value);

  /** The length is known to bare zstd only, which has no header to keep it in. */
  byte[] decode(byte[] stored, int length);

  record Gzip() implements Converter {
    @Override
    public byte[] encode(byte[] value) {
      return GzipConverter.compress(value);
    }

    @Override
    public byte[] decode(byte[] stored, int length) {
      return GzipConverter.expand(stored);
    }
  }

  record Library(Profile profile) implements Converter {
    @Override
    public byte[] encode(byte[] value) {
      return profile.encode(value);
    }

    @Override
    public byte[] decode(byte[] stored, int length) {
      return profile.decode(stored);
    }
  }

  /** The limit: contexts and a buffer of the thread's own, no header and no checksum. */
  final class BareZstd implements Converter {
    private final ZstdCompressCtx compressor =
        new ZstdCompressCtx()
            .setMagicless(true)
            .setContentSize(false)
            .setDictID(false)
            .setLevel(Codec.ZSTD.defaultLevel());
    private final ZstdDecompressCtx decompressor = new ZstdDecompressCtx().setMagicless(true);
    private byte[] buffer = new byte[0];

    BareZstd(@Nullable ZstdDictCompress forWriting, @Nullable ZstdDictDecompress forReading) {
      compressor.loadDict(forWriting);
      decompressor.loadDict(forReading);
    }

    @Override
    public byte[] encode(byte[] value) {
      if (buffer.length < value.length * 2 + 64) {
        buffer = new byte[value.length * 4 + 64];
      }
      return Arrays.copyOf(
          buffer, compressor.compressByteArray(buffer, 0, buffer.length, value, 0, value.length));
    }

    @Override
    public byte[] decode(byte[] stored, int length) {
      byte[] value = new byte[length];
      decompressor.decompressByteArray(value, 0, length, stored, 0, stored.length);
      return value;
    }
  }
}
