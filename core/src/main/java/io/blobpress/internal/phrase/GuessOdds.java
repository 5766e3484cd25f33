package io.blobpress.internal.phrase;

/** How likely the history's guess is to be right: a sum of learned votes, read as log odds. */
final class GuessOdds {
  static final int VOTES = 5;
  static final int MIN_BITS = 4;
  static final int MAX_BITS = 16;

  /** A sum of this much doubles the odds. */
  static final int DOUBLING = 16;

  private static final int SALT = 0x13579BDF;
  private static final int LIMIT = 12 * DOUBLING;
  private static final char[] SHARES = new char[2 * LIMIT];

  static {
    for (int code = 0; code < SHARES.length; code++) {
      long odds = Weights.of(code);
      SHARES[code] = (char) ((odds << 16) / (odds + (1 << 16)));
    }
  }

  private final byte[] votes;
  private final int shift;

  private GuessOdds(byte[] votes, int bits) {
    this.votes = votes;
    this.shift = 32 - bits;
  }

  static GuessOdds read(ModelInput in) {
    int bits = MIN_BITS + in.number(MAX_BITS - MIN_BITS, "the number of votes");
    byte[] votes = new byte[1 << bits];
    for (int i = 0; i < votes.length; i++) {
      votes[i] = (byte) in.nextByte();
    }
    return new GuessOdds(votes, bits);
  }

  /** The hash whose high bits select one of the votes. */
  static int select(History history, int vote) {
    int brief = Math.min(history.trust(), 6);
    int hash =
        switch (vote) {
          case 0 -> History.hash(history.trust(), history.outcomes());
          case 1 -> History.hash(history.guess(), brief);
          case 2 -> History.hash(history.symbol(1), brief);
          case 3 -> History.hash(history.symbol(1), history.guess());
          default -> History.hash(history.anchor(), history.sinceAnchor());
        };
    return hash + vote * SALT;
  }

  /** The chance in 65,536 that the guess is right; never 0. */
  int share(History history) {
    // Spelled out, so that the compiler folds each switch.
    int sum =
        LIMIT
            + vote(history, 0)
            + vote(history, 1)
            + vote(history, 2)
            + vote(history, 3)
            + vote(history, 4);
    return SHARES[Math.max(0, Math.min(SHARES.length - 1, sum))];
  }

  private int vote(History history, int vote) {
    return votes[(select(history, vote) >>> shift) & (votes.length - 1)];
  }

  long memorySize() {
    return votes.length;
  }
}
