package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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
  private final PhraseDecoder decoder;

  /** Made at the first write, since it takes half of the time and memory and readers need none. */
  private volatile @Nullable PhraseTrie trie;

  private PhraseModel(ModelInput in) {
    phrases = Phrases.read(in);
    odds = GuessOdds.read(in);
    trees = new ContextTree[in.number(MAX_TREES, "the number of trees")];
    for (int i = 0; i < trees.length; i++) {
      trees[i] = new ContextTree(in, phrases.count());
    }
    base = new BaseTable(in, phrases.count());
    in.end();
    decoder = new PhraseDecoder(phrases, odds, trees, base);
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
    Trail trail = Trails.take();
    History history = new History(phrases, value, trail);
    int size = encodeAll(value, history, new RangeEncoder(out, offset, limit), limit);
    Trails.giveBack(trail);
    return size;
  }

  private PhraseTrie trie() {
    PhraseTrie made = trie;
    return made != null ? made : makeTrie();
  }

  private synchronized PhraseTrie makeTrie() {
    PhraseTrie made = trie;
    if (made == null) {
      made = new PhraseTrie(phrases, base::has);
      trie = made;
    }
    return made;
  }

  private int encodeAll(byte[] value, History history, RangeEncoder coder, int limit) {
    PhraseTrie parser = trie();
    while (history.position() < value.length) {
      if (coder.size()
          > Math.min(limit, STRIDE + 5L * limit * history.position() / (4L * value.length))) {
        return GAVE_UP;
      }
      int stop = Math.min(value.length, history.position() + STRIDE);
      while (history.position() < stop) {
        int symbol = parser.longest(value, history.position());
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
    byte[] value = new byte[length];
    Trail trail = Trails.take();
    decoder.decode(stored, offset, value, trail);
    Trails.giveBack(trail);
    return value;
  }

  /** The bytes of heap that this model holds once it has written, to within a few hundred. */
  public long memorySize() {
    return phrases.memorySize()
        + odds.memorySize()
        + Arrays.stream(trees).mapToLong(ContextTree::memorySize).sum()
        + base.memorySize()
        + decoder.memorySize()
        + trie().memorySize();
  }

  private void encode(int symbol, History history, RangeEncoder coder) {
    if (history.guess() != Phrases.NONE) {
      int share = history.share(odds);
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
}
