package io.blobpress.internal.phrase;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The phrases that earn their place in a model, and the training rows as symbols. */
final class Vocabulary {
  private static final int MIN_ROWS = 2;

  private final TrainingRows rows;
  private int[] pairs;
  private Phrases phrases;
  private boolean[] usable;
  private char[][] parsed;

  Vocabulary(TrainingRows rows) {
    this.rows = rows;
    pairs = PairMerger.pairs(rows);
    usable = new boolean[pairs.length];
    Arrays.fill(usable, true);
    phrases = withoutRoles();
    // The longest match cuts a row differently from the merging, and leaves some phrases idle.
    for (int pass = 0; pass < 2; pass++) {
      parsed = parse();
      int[] uses = rowsWithEach();
      for (int symbol = Phrases.NONE; symbol < usable.length; symbol++) {
        usable[symbol] = uses[symbol] >= MIN_ROWS;
      }
    }
    dropUnneeded();
    phrases = withoutRoles();
    parsed = parse();
  }

  char[][] parsed() {
    return parsed;
  }

  /** Whether a writer may use the symbol. The others are only parts of longer phrases. */
  boolean isUsable(int symbol) {
    return usable[symbol];
  }

  /** The model's section on symbols. */
  byte[] toBytes() {
    int[] uses = rowsWithEach();
    int[] anchors =
        IntStream.range(0, pairs.length).filter(symbol -> isAnchor(symbol, uses[symbol])).toArray();
    return toBytes(anchors, Links.learn(parsed, pairs.length));
  }

  /** Fixed text that many rows have, such as the name of a field. */
  private boolean isAnchor(int symbol, int uses) {
    int start = Phrases.start(phrases.fields(symbol));
    int length = Phrases.length(phrases.fields(symbol));
    return length >= 3
        && uses >= Math.max(4, rows.count() / 10)
        && IntStream.range(start, start + length).anyMatch(i -> !Seams.inWord(phrases.text, i));
  }

  private byte[] toBytes(int[] anchors, int[] links) {
    ModelOutput out = new ModelOutput();
    out.number(pairs.length - Phrases.FIRST_PAIR);
    for (int symbol = Phrases.FIRST_PAIR; symbol < pairs.length; symbol++) {
      out.number(pairs[symbol] >>> 16);
      out.number(pairs[symbol] & 0xFFFF);
    }
    out.number(anchors.length);
    int previous = -1;
    for (int anchor : anchors) {
      previous = out.key(previous, anchor);
    }
    int[] linked =
        IntStream.range(0, links.length).filter(symbol -> links[symbol] != Phrases.NONE).toArray();
    out.number(linked.length);
    previous = -1;
    for (int symbol : linked) {
      previous = out.key(previous, symbol);
      out.number(links[symbol]);
    }
    return out.toBytes();
  }

  private Phrases withoutRoles() {
    return Phrases.read(new ModelInput(toBytes(new int[0], new int[0]), 0));
  }

  private char[][] parse() {
    PhraseTrie trie = new PhraseTrie(phrases, this::isUsable);
    char[][] result = new char[rows.count()][];
    for (int row = 0; row < result.length; row++) {
      byte[] bytes = rows.get(row);
      char[] symbols = new char[bytes.length];
      int count = 0;
      for (int position = 0; position < bytes.length; count++) {
        symbols[count] = (char) trie.longest(bytes, position);
        position += Phrases.length(phrases.fields(symbols[count]));
      }
      result[row] = Arrays.copyOf(symbols, count);
    }
    return result;
  }

  private int[] rowsWithEach() {
    int[] uses = new int[pairs.length];
    int[] lastRow = new int[pairs.length];
    for (int row = 1; row <= parsed.length; row++) {
      for (char symbol : parsed[row - 1]) {
        uses[symbol] += lastRow[symbol] == row ? 0 : 1;
        lastRow[symbol] = row;
      }
    }
    return uses;
  }

  /** Renumbers the symbols without those that are neither usable nor part of a usable one. */
  private void dropUnneeded() {
    boolean[] needed = usable.clone();
    for (int symbol = pairs.length - 1; symbol >= Phrases.FIRST_PAIR; symbol--) {
      needed[pairs[symbol] >>> 16] |= needed[symbol];
      needed[pairs[symbol] & 0xFFFF] |= needed[symbol];
    }
    int[] renamed = IntStream.range(0, pairs.length).toArray();
    int count = Phrases.FIRST_PAIR;
    for (int symbol = count; symbol < pairs.length; symbol++) {
      if (needed[symbol]) {
        pairs[count] = renamed[pairs[symbol] >>> 16] << 16 | renamed[pairs[symbol] & 0xFFFF];
        usable[count] = usable[symbol];
        renamed[symbol] = count++;
      }
    }
    pairs = Arrays.copyOf(pairs, count);
    usable = Arrays.copyOf(usable, count);
  }
}
