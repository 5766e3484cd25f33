package io.blobpress.internal.codec;

import io.blobpress.format.Codec;
import java.util.List;

/** The codecs with their pools. They still work after {@link #close}, but pool nothing. */
public final class Codecs implements AutoCloseable {
  /** The codecs that have models, the oldest first. */
  public static final List<Codec> TRAINED = List.of(Codec.ZSTD, Codec.PHRASE);

  private final StoredCodec stored = new StoredCodec();
  private final DeflateCodec deflate = new DeflateCodec();
  private final Lz4Codec lz4 = new Lz4Codec();
  private final ZstdCodec zstd = new ZstdCodec();
  private final PhraseCodec phrase = new PhraseCodec();
  private final ZstdFrameCodec zstdFrames = new ZstdFrameCodec();

  public BlockCodec get(Codec codec) {
    return switch (codec) {
      case STORED -> stored;
      case DEFLATE -> deflate;
      case LZ4 -> lz4;
      case ZSTD -> zstd;
      case PHRASE -> phrase;
    };
  }

  /** What trains and loads the models of a codec that has any. */
  public static TrainedCodec trained(Codec codec) {
    return switch (codec) {
      case ZSTD -> ZstdDictionaries.CODEC;
      case PHRASE -> PhraseModels.CODEC;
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
    phrase.close();
    zstdFrames.close();
  }
}
