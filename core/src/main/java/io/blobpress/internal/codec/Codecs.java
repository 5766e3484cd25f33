package io.blobpress.internal.codec;

import io.blobpress.format.Codec;

/** The codecs with their pools. They still work after {@link #close}, but pool nothing. */
public final class Codecs implements AutoCloseable {
  private final StoredCodec stored = new StoredCodec();
  private final DeflateCodec deflate = new DeflateCodec();
  private final Lz4Codec lz4 = new Lz4Codec();
  private final ZstdCodec zstd = new ZstdCodec();
  private final ZstdFrameCodec zstdFrames = new ZstdFrameCodec();

  public BlockCodec get(Codec codec) {
    return switch (codec) {
      case STORED -> stored;
      case DEFLATE -> deflate;
      case LZ4 -> lz4;
      case ZSTD -> zstd;
    };
  }

  /** What trains and loads the models of a codec that has any. */
  public static TrainedCodec trained(Codec codec) {
    return switch (codec) {
      case ZSTD -> ZstdDictionaries.CODEC;
      case STORED, DEFLATE, LZ4 -> throw new IllegalArgumentException(codec + " is not trained");
    };
  }

  public DeflateCodec deflate() {
    return deflate;
  }

  public ZstdFrameCodec zstdFrames() {
    return zstdFrames;
  }

  @Override
  public void close() {
    deflate.close();
    zstd.close();
    zstdFrames.close();
  }
}
