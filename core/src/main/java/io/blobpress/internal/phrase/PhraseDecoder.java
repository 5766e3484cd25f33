package io.blobpress.internal.phrase;

import io.blobpress.internal.Fault;

/**
 * Expands payloads. It is one long loop on purpose: with the {@link History} in local variables,
 * and only calls that are small enough to be inlined, it is a quarter faster.
 */
final class PhraseDecoder {
  private final byte[] text;
  private final GuessOdds odds;
  private final ContextTree[] trees;
  private final BaseTable base;

  /**
   * Two numbers for each symbol, so that one cache miss brings both: its fields; and where the
   * first tree starts after it, with where the second starts after it as an anchor in the high
   * half. Those are the questions that the roots of a trained model ask.
   */
  private final long[] bySymbol;

  PhraseDecoder(Phrases phrases, GuessOdds odds, ContextTree[] trees, BaseTable base) {
    this.text = phrases.text;
    this.odds = odds;
    this.trees = trees;
    this.base = base;
    bySymbol = new long[2 * phrases.count()];
    for (int symbol = 0; symbol < phrases.count(); symbol++) {
      int first = trees.length > 0 ? trees[0].start(Trail.SYMBOL, symbol) : 0;
      int second = trees.length > 1 ? trees[1].start(Trail.ANCHOR, symbol) : 0;
      bySymbol[2 * symbol] = phrases.fields(symbol);
      bySymbol[2 * symbol + 1] = (long) second << 32 | Integer.toUnsignedLong(first);
    }
  }

  long memorySize() {
    return 8L * bySymbol.length;
  }

  /** Fills {@code value} from the payload that runs from {@code offset} to the end. */
  @SuppressWarnings("LabelledBreakTarget") // The block would be a method, if that were inlined.
  void decode(byte[] stored, int offset, byte[] value, Trail trail) {
    RangeDecoder coder = new RangeDecoder(RangeDecoder.padded(stored, offset));
    trail.start(value.length);
    long[] bySymbol = this.bySymbol;
    byte[] text = this.text;
    ContextTree[] trees = this.trees;
    int firstStart = (int) bySymbol[2 * Phrases.NONE + 1];
    int secondStart = (int) (bySymbol[2 * Phrases.NONE + 1] >> 32);
    int position = 0;
    int last = Phrases.NONE;
    int anchor = Phrases.NONE;
    int anchorEnd = 0;
    int source = 0;
    int trust = 0;
    int outcomes = 0;
    while (position < value.length) {
      int guess = trail.symbolAt(source);
      int sinceAnchor = Math.min(position - anchorEnd, History.MAX_SINCE_ANCHOR);
      int symbol;
      choice:
      {
        if (source != 0) {
          int share = odds.share(guess, trust, outcomes, last, anchor, sinceAnchor);
          if (coder.takeIfBelow(share)) {
            symbol = guess;
            break choice;
          }
          coder.take(share, 1 << 16, 16);
          coder.refill();
        }
        for (int i = 0; i < trees.length; i++) {
          ContextTree tree = trees[i];
          int node = i == 0 ? firstStart : i == 1 ? secondStart : ContextTree.START;
          while (node < 0) {
            node =
                tree.next(
                    node, trail.answer(tree.question(node), value, position, sinceAnchor, guess));
          }
          for (; node != 0; node = tree.above(node)) {
            if (!coder.takeIfBelow(tree.escapeEnd(node))) {
              int entry =
                  tree.hasChoice(node)
                      ? tree.find(node, coder.point(ContextTree.BITS))
                      : tree.firstEntry(node);
              coder.take(tree.shareEnd(entry - 1), tree.shareEnd(entry), ContextTree.BITS);
              symbol = tree.symbol(entry);
              break choice;
            }
            coder.refill();
          }
        }
        int entry = base.find(coder.point(BaseTable.BITS));
        coder.take(base.start(entry), base.start(entry + 1), BaseTable.BITS);
        symbol = base.symbol(entry);
      }
      long fields = bySymbol[2 * symbol];
      long starts = bySymbol[2 * symbol + 1];
      firstStart = (int) starts;
      coder.refill();

      if (Phrases.length(fields) > value.length - position) {
        throw Fault.damaged("its payload gives more bytes than its header states");
      }
      Phrases.copy(text, fields, value, position);

      // From here on, this is History.add.
      if (source != 0) {
        outcomes = History.withOutcome(outcomes, symbol == guess);
      }
      trail.add(symbol);
      position += Phrases.length(fields);
      if (Phrases.isAnchor(fields)) {
        trail.addAnchor(last, symbol);
        anchor = symbol;
        secondStart = (int) (starts >> 32);
        anchorEnd = position;
      }
      int link = Phrases.link(fields);
      int linked = link == Phrases.NONE ? 0 : trail.after(Phrases.NONE, link);
      if (linked != 0) {
        source = linked;
        trust = 2;
      } else if (symbol == guess) {
        source++;
        trust = History.raised(trust);
      } else {
        int paired = trail.after(last, symbol);
        source = paired != 0 ? paired : trail.after(Phrases.NONE, symbol);
        trust = paired != 0 ? 1 : 0;
      }
      trail.remember(last, symbol);
      last = symbol;
    }
    coder.finish();
  }
}
