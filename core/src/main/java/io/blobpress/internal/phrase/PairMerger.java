package io.blobpress.internal.phrase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds phrases by joining neighbouring symbols in rounds, as byte-pair encoding does. */
final class PairMerger {
  private static final int MAX_SYMBOLS = 40_000;
  private static final int MAX_TEXT = Phrases.MAX_TEXT * 3 / 4;
  private static final int MAX_PHRASE = 1024;
  private static final int MAX_ROUNDS = 120;
  private static final int MIN_ROWS = 3;

  /** How many times more frequent than chance a pair must be. */
  private static final double MIN_LIFT = 2;

  /** Numbers drift, so a phrase with a digit must be in this many runs. */
  private static final int NUMBER_RUNS = 5;

  /** A longer string of hex digits needs parts that mostly come together. */
  private static final int SHORT_NUMBER = 3;

  private static final double NUMBER_DICE = 0.1;

  private record Candidate(int left, int right, double score) {}

  private final TrainingRows rows;

  /** The rows end to end, with {@link Phrases#NONE} after each. */
  private final char[] symbols;

  private final byte[] seams;
  private final int[] followers;
  private final int[] lengths = new int[MAX_SYMBOLS];
  private final boolean[] numeric = new boolean[MAX_SYMBOLS];
  private final boolean[] hasDigit = new boolean[MAX_SYMBOLS];
  private final int[] pairs = new int[MAX_SYMBOLS];
  private int size;
  private int count = Phrases.FIRST_PAIR;
  private int text;

  private PairMerger(TrainingRows rows) {
    this.rows = rows;
    symbols = new char[rows.bytes() + rows.count()];
    seams = new byte[symbols.length];
    followers = new int[symbols.length];
    for (int row = 0; row < rows.count(); row++) {
      byte[] bytes = rows.get(row);
      for (int i = 0; i < bytes.length; i++) {
        seams[size] = Seams.before(bytes, i);
        symbols[size++] = (char) (bytes[i] & 0xFF);
      }
      seams[size] = Seams.BETWEEN_WORDS;
      symbols[size++] = Phrases.NONE;
    }
    Arrays.fill(hasDigit, '0', '9' + 1, true);
    Arrays.fill(lengths, 0, Phrases.NONE, 1);
    "0123456789abcdefABCDEF".chars().forEach(digit -> numeric[digit] = true);
  }

  /** For each symbol that is a pair, its left part in the high half and its right in the low. */
  static int[] pairs(TrainingRows rows) {
    PairMerger merger = new PairMerger(rows);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      IntMap chosen = new IntMap();
      boolean[] isLeft = new boolean[merger.count];
      if (merger.choose(chosen, isLeft) == 0) {
        break;
      }
      merger.join(chosen, isLeft);
    }
    return Arrays.copyOf(merger.pairs, merger.count);
  }

  /** Takes the best pairs that cannot overlap each other, and returns how many. */
  private int choose(IntMap chosen, boolean[] isLeft) {
    List<Candidate> candidates = candidates();
    candidates.sort(Comparator.comparingDouble(Candidate::score).reversed());
    boolean[] isRight = new boolean[count];
    int before = count;
    for (Candidate pair : candidates.subList(0, Math.min(candidates.size(), count / 4))) {
      int length = lengths[pair.left] + lengths[pair.right];
      if (!isRight[pair.left]
          && !isLeft[pair.right]
          && count < MAX_SYMBOLS
          && text + length <= MAX_TEXT) {
        isLeft[pair.left] = true;
        isRight[pair.right] = true;
        pairs[count] = pair.left << 16 | pair.right;
        lengths[count] = length;
        numeric[count] = numeric[pair.left] && numeric[pair.right];
        text += length;
        hasDigit[count] = hasDigit[pair.left] || hasDigit[pair.right];
        chosen.put(pairs[count], count);
        count++;
      }
    }
    return count - before;
  }

  private List<Candidate> candidates() {
    int[] uses = new int[count];
    for (int i = 0; i < size; i++) {
      uses[symbols[i]]++;
    }
    int[] starts = new int[count];
    for (int symbol = 1; symbol < count; symbol++) {
      starts[symbol] = starts[symbol - 1] + uses[symbol - 1];
    }
    int[] ends = sortFollowers(starts);
    int[] times = new int[count];
    int[] inRows = new int[count];
    int[] lastRow = new int[count];
    int[] runs = new int[count];
    List<Candidate> candidates = new ArrayList<>();
    for (int left = 0; left < count; left++) {
      TrainingRows.checkInterrupt();
      for (int i = starts[left]; i < ends[left]; i++) {
        int right = followers[i] & 0xFFFF;
        int row = followers[i] >>> 16;
        inRows[right] += times[right]++ == 0 || lastRow[right] != row ? 1 : 0;
        lastRow[right] = row;
        runs[right] |= 1 << ((row * TrainingRows.RUNS) >>> 16);
      }
      for (int i = starts[left]; i < ends[left]; i++) {
        int right = followers[i] & 0xFFFF;
        if (inRows[right] >= MIN_ROWS && lengths[left] + lengths[right] <= MAX_PHRASE) {
          double dice = 2.0 * times[right] / (uses[left] + uses[right]);
          double chance = (double) uses[left] * uses[right] / size;
          if (times[right] >= MIN_LIFT * chance && willRecur(left, right, runs[right], dice)) {
            // The Dice coefficient lets fixed text join up before it takes in what varies.
            candidates.add(new Candidate(left, right, inRows[right] * Evidence.power(dice, 0.7)));
          }
        }
        times[right] = 0;
        inRows[right] = 0;
        runs[right] = 0;
      }
    }
    return candidates;
  }

  private boolean willRecur(int left, int right, int runs, double dice) {
    boolean number = numeric[left] && numeric[right];
    if (number && lengths[left] + lengths[right] > SHORT_NUMBER && dice < NUMBER_DICE) {
      return false;
    }
    return !(number || hasDigit[left] || hasDigit[right]) || Integer.bitCount(runs) >= NUMBER_RUNS;
  }

  /**
   * Lists what may be joined to each symbol from its place in {@code starts}, with the row's place
   * among 65,536 in the high half. Returns where the lists end.
   */
  private int[] sortFollowers(int[] starts) {
    int[] ends = starts.clone();
    int place = 0;
    for (int i = 0, row = 0; i < size; i++) {
      if (symbols[i] == Phrases.NONE) {
        place = (int) ((++row * 65_536L + 65_535) / (rows.count() + 1));
      } else if (mayJoin(i)) {
        followers[ends[symbols[i]]++] = place << 16 | symbols[i + 1];
      }
    }
    return ends;
  }

  private boolean mayJoin(int i) {
    return symbols[i + 1] != Phrases.NONE && seams[i + 1] <= Math.min(seams[i], seams[i + 2]);
  }

  private void join(IntMap chosen, boolean[] isLeft) {
    int kept = 0;
    int i = 0;
    while (i < size) {
      int pair =
          isLeft[symbols[i]] && mayJoin(i) ? chosen.get(symbols[i] << 16 | symbols[i + 1]) : 0;
      seams[kept] = seams[i];
      symbols[kept++] = pair == 0 ? symbols[i] : (char) pair;
      i += pair == 0 ? 1 : 2;
    }
    size = kept;
  }
}
