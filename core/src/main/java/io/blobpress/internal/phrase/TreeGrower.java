package io.blobpress.internal.phrase;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Decides which contexts get a table and which question each asks. A table is judged by what it
 * would save on each run of rows had it been made from the other runs.
 */
final class TreeGrower {
  /** A context. It has no table if {@code events} is empty. */
  @SuppressWarnings("ArrayRecordComponent") // Nodes are never compared.
  record Node(int answer, int[] events, int question, List<Node> children) {}

  private static final int MIN_EVENTS = 3;

  // The bits that a table, each of its entries, and a question must save.
  private static final double TABLE_PRICE = 8;
  private static final double ENTRY_PRICE = 1;

  private static final double QUESTION_PRICE = 10;

  // The bits that a table and a question must save on each use, for the time that they take.
  // These two trade size for speed.
  private static final double USE_PRICE = 1;
  private static final double ASKING_PRICE = 0.5;

  private final Events events;

  /** The bits that each event takes with the tables so far. */
  private final float[] costs;

  private final double[] totals = new double[TrainingRows.RUNS];
  private final double[] escapes = new double[TrainingRows.RUNS];
  private int nodesLeft;

  TreeGrower(Events events, int[] all) {
    this.events = events;
    costs = new float[all.length];
    for (int from = 0, end; from < all.length; from = end) {
      end = events.symbolEnd(all, from);
      for (int i = from, next; i < end; i = next) {
        next = events.runEnd(all, i, end);
        float cost = (float) Evidence.log2(all.length / (end - from - (next - i) + 0.5));
        for (int j = i; j < next; j++) {
          costs[all[j]] = cost;
        }
      }
    }
  }

  /** Grows a tree that is tried before those grown earlier. */
  Node grow(int[] all, int question, int depth) {
    nodesLeft = ContextTree.MAX_NODES - 1;
    return new Node(0, new int[0], question, children(all, question, depth));
  }

  private List<Node> children(int[] parent, int question, int depth) {
    List<Node> children = new ArrayList<>();
    for (int[] group : events.split(parent, events.answers[question], MIN_EVENTS)) {
      if (nodesLeft == 0) {
        break;
      }
      nodesLeft--;
      boolean pays = saving(group, false) > 0;
      if (pays) {
        saving(group, true);
      }
      int next = depth > 1 ? bestQuestion(group) : -1;
      List<Node> below = next < 0 ? List.of() : children(group, next, depth - 1);
      if (pays || !below.isEmpty()) {
        children.add(
            new Node(events.answers[question][group[0]], pays ? group : new int[0], next, below));
      } else {
        nodesLeft++;
      }
    }
    return children;
  }

  /** Returns -1 if no question pays. */
  private int bestQuestion(int[] group) {
    int best = -1;
    double most = QUESTION_PRICE + ASKING_PRICE * group.length;
    double cost = 0;
    for (int event : group) {
      cost += costs[event];
    }
    for (int question = 0; question < Trail.QUESTIONS && cost > most; question++) {
      double sum = 0;
      for (int[] part : events.split(group, events.answers[question], MIN_EVENTS)) {
        sum += Math.max(0, saving(part, false));
      }
      if (sum > most) {
        most = sum;
        best = question;
      }
    }
    return best;
  }

  /** The bits that a table for these events saves, less its price. */
  private double saving(int[] group, boolean adopt) {
    int entries = weighWithoutEachRun(group);
    double saving = -TABLE_PRICE - ENTRY_PRICE * entries - USE_PRICE * group.length;
    for (int from = 0, end; from < group.length; from = end) {
      end = events.symbolEnd(group, from);
      int others = runs(group, from, end) - 1;
      for (int i = from, next; i < end; i = next) {
        next = events.runEnd(group, i, end);
        int run = events.runs[group[i]];
        double weight =
            others == 0
                ? escapes[run]
                : Evidence.weight(end - from - (next - i), others) * (1 - Evidence.doubt(others));
        double bits = Evidence.log2(totals[run] / weight);
        for (int j = i; j < next; j++) {
          double cost = others == 0 ? bits + costs[group[j]] : bits;
          saving += costs[group[j]] - cost;
          if (adopt) {
            costs[group[j]] = (float) cost;
          }
        }
      }
    }
    return saving;
  }

  /** Sets the table's total and escape weight without each run. Returns its number of symbols. */
  private int weighWithoutEachRun(int[] group) {
    Arrays.fill(totals, 0);
    Arrays.fill(escapes, 0);
    double total = Evidence.PRIOR_ESCAPE;
    double escape = Evidence.PRIOR_ESCAPE;
    int entries = 0;
    for (int from = 0, end; from < group.length; from = end, entries++) {
      end = events.symbolEnd(group, from);
      int runs = runs(group, from, end);
      double weight = Evidence.weight(end - from, runs);
      double doubted = weight * Evidence.doubt(runs);
      total += weight;
      escape += doubted;
      for (int i = from, next; i < end; i = next) {
        next = events.runEnd(group, i, end);
        double rest = Evidence.weight(end - from - (next - i), runs - 1);
        totals[events.runs[group[i]]] += rest - weight;
        escapes[events.runs[group[i]]] += rest * Evidence.doubt(runs - 1) - doubted;
      }
    }
    for (int run = 0; run < totals.length; run++) {
      totals[run] += total;
      escapes[run] += escape;
    }
    return entries;
  }

  private int runs(int[] group, int from, int end) {
    int seen = 0;
    for (int i = from; i < end; i++) {
      seen |= 1 << events.runs[group[i]];
    }
    return Integer.bitCount(seen);
  }
}
