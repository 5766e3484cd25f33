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
    return new GuessOdds(in.nextBytes(1 << bits), bits);
  }

  /** The hash whose high bits select one of the votes. */
  static int select(
      int vote, int guess, int trust, int outcomes, int last, int anchor, int sinceAnchor) {
    int brief = Math.min(trust, 6);
    int hash =
        switch (vote) {
          case 0 -> Trail.hash(trust, outcomes);
          case 1 -> Trail.hash(guess, brief);
          case 2 -> Trail.hash(last, brief);
          case 3 -> Trail.hash(last, guess);
          default -> Trail.hash(anchor, sinceAnchor);
        };
    return hash + vote * SALT;
  }

  /** The chance in 65,536 that the guess is right; never 0. */
  int share(int guess, int trust, int outcomes, int last, int anchor, int sinceAnchor) {
    // Spelled out, so that the compiler folds each switch.
    int sum =
        LIMIT
            + vote(select(0, guess, trust, outcomes, last, anchor, sinceAnchor))
            + vote(select(1, guess, trust, outcomes, last, anchor, sinceAnchor))
            + vote(select(2, guess, trust, outcomes, last, anchor, sinceAnchor))
            + vote(select(3, guess, trust, outcomes, last, anchor, sinceAnchor))
            + vote(select(4, guess, trust, outcomes, last, anchor, sinceAnchor));
    return SHARES[Math.max(0, Math.min(SHARES.length - 1, sum))];
  }

  private int vote(int hash) {
    return votes[(hash >>> shift) & (votes.length - 1)];
  }

  long memorySize() {
    return votes.length;
  }
}
