package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;
import java.util.Arrays;
import java.util.Objects;

/** A trained model, which compresses and expands whole values. Immutable and thread-safe. */
public final class PhraseModel {
  /** The length of the longest value that the format holds. */
  public static final int MAX_LENGTH = 1 << 20;

  /** The size of the largest stored model. */
  public static final int MAX_STORED_SIZE = 1 << 20;

  /** What {@link #compress} returns for a value that should go through another codec. */
  public static final int GAVE_UP = -1;

  static final int VERSION = 1;
  static final int MAX_TREES = 4;

  /** zstd takes bytes that do not start with its own magic as plain content, without parsing. */
  private static final byte[] MAGIC = {(byte) 0xC1, (byte) 0xDF, 'P', 'M'};

  /** The bytes of a value between two looks at whether it is on course for its limit. */
  private static final int STRIDE = 256;

  private final Phrases phrases;
  private final GuessOdds odds;
  private final ContextTree[] trees;
  private final BaseTable base;
  private final PhraseTrie trie;

  private PhraseModel(ModelInput in) {
    phrases = Phrases.read(in);
    odds = GuessOdds.read(in);
    trees = new ContextTree[in.number(MAX_TREES, "the number of trees")];
    Arrays.setAll(trees, i -> new ContextTree(in, phrases.count()));
    base = new BaseTable(in, phrases.count());
    in.end();
    trie = new PhraseTrie(phrases, base::has);
  }

  /** Whether these bytes claim to be a phrase model, of any version. No zstd dictionary does. */
  public static boolean isModel(byte[] stored) {
    return Arrays.equals(stored, 0, Math.min(stored.length, MAGIC.length), MAGIC, 0, MAGIC.length);
  }

  /**
   * Parses a stored model, and keeps no reference to {@code stored}.
   *
   * @throws Fault of kind {@code DICTIONARY} if it is damaged or comes from a newer release
   */
  public static PhraseModel parse(byte[] stored) {
    if (!isModel(stored)) {
      throw new ModelInput(stored, 0).damaged("it does not start as a model does");
    }
    ModelInput in = new ModelInput(stored, MAGIC.length);
    int version = in.nextByte();
    if (version != VERSION) {
      throw Fault.of(
          Fault.Kind.DICTIONARY,
          "phrase model has version %d, and this release reads version %d; upgrade Blobpress",
          version,
          VERSION);
    }
    if (stored.length > MAX_STORED_SIZE) {
      throw in.damaged("it is larger than 1 MiB");
    }
    return new PhraseModel(in);
  }

  static void writeHeader(ModelOutput out) {
    out.putBytes(MAGIC);
    out.putByte(VERSION);
  }

  /**
   * Writes the payload of {@code value} into {@code out} at {@code offset}, and returns its size.
   *
   * <p>Returns {@link #GAVE_UP} if the value is longer than {@link #MAX_LENGTH}, if the payload is
   * longer than {@code limit}, or as soon as the part read so far has taken well over its share of
   * the limit. The {@code limit} bytes at {@code offset} may then hold anything.
   */
  public int compress(byte[] value, byte[] out, int offset, int limit) {
    Objects.checkFromIndexSize(offset, limit, out.length);
    if (value.length > MAX_LENGTH) {
      return GAVE_UP;
    }
    History history = Histories.take(phrases, value);
    int size = encodeAll(value, history, new RangeEncoder(out, offset, limit), limit);
    Histories.giveBack(history);
    return size;
  }

  private int encodeAll(byte[] value, History history, RangeEncoder coder, int limit) {
    while (history.position() < value.length) {
      if (coder.size()
          > Math.min(limit, STRIDE + 5L * limit * history.position() / (4L * value.length))) {
        return GAVE_UP;
      }
      int stop = Math.min(value.length, history.position() + STRIDE);
      while (history.position() < stop) {
        int symbol = trie.longest(value, history.position());
        encode(symbol, history, coder);
        history.add(symbol);
      }
    }
    int size = coder.finish();
    return size <= limit ? size : GAVE_UP;
  }

  /**
   * Expands the payload that runs from {@code offset} to the end of {@code stored} into exactly
   * {@code length} bytes. A damaged payload may give wrong bytes, so the caller needs a checksum.
   *
   * @throws Fault of kind {@code CORRUPT} if the payload cannot be one of that length
   */
  public byte[] decompress(byte[] stored, int offset, int length) {
    Objects.checkFromToIndex(offset, stored.length, stored.length);
    if (length < 0 || length > MAX_LENGTH) {
      throw Fault.damaged("its header states a length that the phrase codec never writes");
    }
    RangeDecoder coder = new RangeDecoder(stored, offset);
    byte[] value = new byte[length];
    History history = Histories.take(phrases, value);
    while (history.position() < length) {
      int symbol = decode(history, coder);
      if (phrases.length(symbol) > length - history.position()) {
        throw Fault.damaged("its payload gives more bytes than its header states");
      }
      phrases.copy(symbol, value, history.position());
      history.add(symbol);
    }
    Histories.giveBack(history);
    coder.finish();
    return value;
  }

  /** The bytes of heap that this model holds, to within a few hundred. */
  public long memorySize() {
    return phrases.memorySize()
        + odds.memorySize()
        + Arrays.stream(trees).mapToLong(ContextTree::memorySize).sum()
        + base.memorySize()
        + trie.memorySize();
  }

  private void encode(int symbol, History history, RangeEncoder coder) {
    if (history.guess() != Phrases.NONE) {
      int share = odds.share(history);
      if (symbol == history.guess()) {
        coder.encode(0, share, 16);
        return;
      }
      coder.encode(share, 1 << 16, 16);
    }
    for (ContextTree tree : trees) {
      if (tree.encode(symbol, history, coder)) {
        return;
      }
    }
    base.encode(symbol, coder);
  }

  private int decode(History history, RangeDecoder coder) {
    if (history.guess() != Phrases.NONE) {
      int share = odds.share(history);
      if (coder.isBelow(share)) {
        coder.take(0, share, 16);
        return history.guess();
      }
      coder.take(share, 1 << 16, 16);
    }
    for (ContextTree tree : trees) {
      int symbol = tree.decode(history, coder);
      if (symbol != Phrases.NONE) {
        return symbol;
      }
    }
    return base.decode(coder);
  }
}
