package io.blobpress.internal.phrase;

import java.util.Arrays;

/** Finds fields that repeat another field of the row, such as an id that is also part of a URL. */
final class Links {
  /** How many earlier places of a symbol are looked at. */
  private static final int REACH = 4;

  private static final int MAX_CANDIDATES = 1 << 19;
  private static final int MIN_VOTES = 8;

  private final IntMap votes = new IntMap();
  private final int[] links;
  private final int[] bestVotes;
  private final int[] uses;

  /** How often a symbol's follower is the one that it had before, which needs no link. */
  private final int[] repeats;

  private final int[] lastPlace;
  private int candidates;

  private Links(int symbolCount) {
    links = new int[symbolCount];
    bestVotes = new int[symbolCount];
    uses = new int[symbolCount];
    repeats = new int[symbolCount];
    lastPlace = new int[symbolCount];
    Arrays.fill(lastPlace, -1);
  }

  /** For each symbol, the one whose last follower tends to follow it, or {@link Phrases#NONE}. */
  static int[] learn(char[][] rows, int symbolCount) {
    Links learner = new Links(symbolCount);
    for (char[] row : rows) {
      TrainingRows.checkInterrupt();
      learner.count(row);
    }
    int[] links = new int[symbolCount];
    Arrays.setAll(links, symbol -> learner.pays(symbol) ? learner.links[symbol] : Phrases.NONE);
    return links;
  }

  private boolean pays(int symbol) {
    return bestVotes[symbol] >= MIN_VOTES + 1.5 * repeats[symbol]
        && bestVotes[symbol] >= uses[symbol] / 4;
  }

  private void count(char[] row) {
    int[] earlier = new int[row.length];
    for (int i = 0; i + 1 < row.length; i++) {
      int symbol = row[i];
      earlier[i] = lastPlace[symbol];
      lastPlace[symbol] = i;
      uses[symbol]++;
      repeats[symbol] += earlier[i] >= 0 && row[earlier[i] + 1] == row[i + 1] ? 1 : 0;
      int place = lastPlace[row[i + 1]];
      for (int step = 0; step < REACH && place > 0; step++, place = earlier[place]) {
        if (lastPlace[row[place - 1]] == place - 1) {
          vote(symbol, row[place - 1]);
        }
      }
    }
    for (char symbol : row) {
      lastPlace[symbol] = -1;
    }
  }

  private void vote(int symbol, int link) {
    int count = votes.get(symbol << 16 | link) + 1;
    if (count > 1 || ++candidates < MAX_CANDIDATES) {
      votes.put(symbol << 16 | link, count);
      if (count > bestVotes[symbol]) {
        bestVotes[symbol] = count;
        links[symbol] = link;
      }
    }
  }
}
