package io.blobpress.internal.phrase;

import java.util.Arrays;

/** Learns the votes of {@link GuessOdds} by logistic regression, with a step for each vote. */
final class VoteLearner {
  private static final int PASSES = 2;
  private static final double STEP = 0.4;
  private static final double DAMPING = 0.5;

  private final int bits;

  /** In doublings of the odds. */
  private final double[] votes;

  private final double[] squares;
  private final int[] hashes = new int[GuessOdds.VOTES];

  private VoteLearner(int bits) {
    this.bits = bits;
    votes = new double[1 << bits];
    squares = new double[1 << bits];
    Arrays.fill(squares, DAMPING);
  }

  /** The model's section of votes. */
  static byte[] learn(TrainingRows rows, char[][] parsed, Phrases phrases) {
    int symbols = Arrays.stream(parsed).mapToInt(row -> row.length).sum();
    int bits = 32 - Integer.numberOfLeadingZeros(symbols) - 2;
    VoteLearner learner =
        new VoteLearner(Math.max(GuessOdds.MIN_BITS, Math.min(GuessOdds.MAX_BITS, bits)));
    Trail trail = new Trail();
    for (long step = 0; step < (long) PASSES * parsed.length; step++) {
      // A prime stride visits every row once a pass, and keeps the last run from having the last
      // word.
      int row = (int) (step * 1_000_003 % parsed.length);
      History history = new History(phrases, rows.get(row), trail);
      for (char symbol : parsed[row]) {
        if (history.guess() != Phrases.NONE) {
          learner.update(history, history.guess() == symbol);
        }
        history.add(symbol);
      }
    }
    return learner.toBytes();
  }

  private void update(History history, boolean right) {
    Arrays.setAll(hashes, history::select);
    double sum = 0;
    for (int hash : hashes) {
      sum += votes[hash >>> (32 - bits)];
    }
    double error = (right ? 1 : 0) - 1 / (1 + StrictMath.exp(-sum * 0.6931471805599453));
    for (int hash : hashes) {
      int vote = hash >>> (32 - bits);
      squares[vote] += error * error;
      votes[vote] =
          Math.max(-7.9, Math.min(7.9, votes[vote] + STEP * error / Math.sqrt(squares[vote])));
    }
  }

  private byte[] toBytes() {
    ModelOutput out = new ModelOutput();
    out.number(bits - GuessOdds.MIN_BITS);
    for (double vote : votes) {
      out.putByte((int) Math.round(vote * GuessOdds.DOUBLING));
    }
    return out.toBytes();
  }
}
