package io.blobpress.internal.phrase;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The symbols of the training rows that the guess missed, each with its run and its answers. */
final class Events {
  private static final int MAX_COUNT = 1_000_000;

  final char[] symbols;
  final byte[] runs;

  /** By question, then by event. */
  final char[][] answers;

  /** Zero between calls of {@link #split}. */
  private final int[] sizes = new int[1 << 16];

  private final int[] groupOf = new int[1 << 16];

  /** Of too many events, keeps those of rows at even steps. */
  Events(TrainingRows rows, char[][] parsed, Phrases phrases) {
    Trail trail = new Trail();
    int[] misses = new int[parsed.length];
    for (int row = 0; row < parsed.length; row++) {
      History history = new History(phrases, rows.get(row), trail);
      for (char symbol : parsed[row]) {
        misses[row] += history.guess() == symbol ? 0 : 1;
        history.add(symbol);
      }
    }
    double share = (double) MAX_COUNT / Math.max(1, Arrays.stream(misses).sum());
    for (int row = 0, seen = 0, kept = 0; row < parsed.length; row++) {
      seen += misses[row];
      misses[row] = kept <= seen * share ? misses[row] : 0;
      kept += misses[row];
    }
    symbols = new char[Arrays.stream(misses).sum()];
    runs = new byte[symbols.length];
    answers = new char[Trail.QUESTIONS][symbols.length];
    for (int row = 0, event = 0; row < parsed.length; row++) {
      if (misses[row] > 0) {
        Arrays.fill(runs, event, event + misses[row], (byte) rows.run(row));
        record(event, parsed[row], new History(phrases, rows.get(row), trail));
        event += misses[row];
      }
    }
  }

  private void record(int first, char[] row, History history) {
    int event = first;
    for (char symbol : row) {
      if (history.guess() != symbol) {
        for (int question = 0; question < Trail.QUESTIONS; question++) {
          answers[question][event] = (char) history.answer(question);
        }
        symbols[event++] = symbol;
      }
      history.add(symbol);
    }
  }

  /** All events, by symbol and then by run. Every list of events keeps this order. */
  int[] all() {
    int[][] groups = split(IntStream.range(0, symbols.length).toArray(), symbols, 1);
    return Arrays.stream(groups).flatMapToInt(Arrays::stream).toArray();
  }

  /** Groups events by rising key, and leaves out groups of fewer than {@code minSize}. */
  int[][] split(int[] events, char[] keys, int minSize) {
    TrainingRows.checkInterrupt();
    int[] found = new int[Math.min(1 << 16, events.length / minSize)];
    int count = 0;
    for (int event : events) {
      if (++sizes[keys[event]] == minSize) {
        found[count++] = keys[event];
      }
    }
    Arrays.sort(found, 0, count);
    int[][] groups = new int[count][];
    for (int group = 0; group < count; group++) {
      groups[group] = new int[sizes[found[group]]];
      groupOf[found[group]] = group;
    }
    int[] filled = new int[count];
    for (int event : events) {
      if (sizes[keys[event]] >= minSize) {
        int group = groupOf[keys[event]];
        groups[group][filled[group]++] = event;
      }
    }
    for (int event : events) {
      sizes[keys[event]] = 0;
    }
    return groups;
  }

  /** Where the events of the symbol at {@code from} end. */
  int symbolEnd(int[] events, int from) {
    int end = from + 1;
    while (end < events.length && symbols[events[end]] == symbols[events[from]]) {
      end++;
    }
    return end;
  }

  /** Where the events of the run at {@code from} end, within those of one symbol. */
  int runEnd(int[] events, int from, int symbolEnd) {
    int end = from + 1;
    while (end < symbolEnd && runs[events[end]] == runs[events[from]]) {
      end++;
    }
    return end;
  }
}
