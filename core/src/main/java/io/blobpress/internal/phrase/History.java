package io.blobpress.internal.phrase;

/**
 * What the writer and the trainer know of one value so far. It answers the questions that select a
 * table, and guesses the next symbol from what followed the last ones earlier in the value. {@link
 * PhraseDecoder} keeps the same in local variables, and must agree with it.
 */
final class History {
  static final int MAX_SINCE_ANCHOR = 255;

  private final Phrases phrases;
  private final byte[] value;
  private final Trail trail;
  private int position;
  private int last = Phrases.NONE;
  private int anchor = Phrases.NONE;
  private int anchorEnd;

  /** The index of the guessed symbol, or 0. */
  private int source;

  /** How the guess was found (0 to 2), plus 3 for each time in a row that it has been right. */
  private int trust;

  /** One bit for each of the last six guesses, set if it was right. */
  private int outcomes;

  History(Phrases phrases, byte[] value, Trail trail) {
    this.phrases = phrases;
    this.value = value;
    this.trail = trail.start(value.length);
  }

  /** The number of bytes that the symbols cover. */
  int position() {
    return position;
  }

  /** The symbol that would repeat an earlier part of the value, or {@link Phrases#NONE}. */
  int guess() {
    return trail.symbolAt(source);
  }

  /** The hash that selects one of the votes on the guess. */
  int select(int vote) {
    return GuessOdds.select(vote, guess(), trust, outcomes, last, anchor, sinceAnchor());
  }

  /** The chance in 65,536 that the guess is right. */
  int share(GuessOdds odds) {
    return odds.share(guess(), trust, outcomes, last, anchor, sinceAnchor());
  }

  /** A number below 65,536. */
  int answer(int question) {
    return trail.answer(question, value, position, sinceAnchor(), guess());
  }

  private int sinceAnchor() {
    return Math.min(position - anchorEnd, MAX_SINCE_ANCHOR);
  }

  void add(int symbol) {
    long fields = phrases.fields(symbol);
    boolean right = guess() == symbol;
    if (source != 0) {
      outcomes = withOutcome(outcomes, right);
    }
    trail.add(symbol);
    position += Phrases.length(fields);
    if (Phrases.isAnchor(fields)) {
      trail.addAnchor(last, symbol);
      anchor = symbol;
      anchorEnd = position;
    }
    int link = Phrases.link(fields);
    int linked = link == Phrases.NONE ? 0 : trail.after(Phrases.NONE, link);
    if (linked != 0) {
      source = linked;
      trust = 2;
    } else if (right) {
      source++;
      trust = raised(trust);
    } else {
      int paired = trail.after(last, symbol);
      source = paired != 0 ? paired : trail.after(Phrases.NONE, symbol);
      trust = paired != 0 ? 1 : 0;
    }
    trail.remember(last, symbol);
    last = symbol;
  }

  static int withOutcome(int outcomes, boolean right) {
    return (2 * outcomes + (right ? 1 : 0)) & 63;
  }

  static int raised(int trust) {
    return trust < 45 ? trust + 3 : trust;
  }
}
