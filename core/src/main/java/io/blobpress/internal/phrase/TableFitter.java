package io.blobpress.internal.phrase;

import io.blobpress.internal.phrase.TreeGrower.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Gives the tables their weights, in the order in which a coder tries them. As in Kneser-Ney
 * smoothing, each learns only from the part of an event that the tables before it left in doubt.
 */
final class TableFitter {
  private record Entry(int symbol, int from, int end, double count, double runs) {
    double weight() {
      return Evidence.weight(count, runs);
    }

    double kept() {
      return weight() * (1 - Evidence.doubt(runs));
    }
  }

  private static final double UNSEEN_WEIGHT = 0.3;

  private final Events events;
  private final double entryPrice;

  /** The part of each event that reaches the next table. */
  private final float[] parts;

  private final int[] uses;

  /** An entry is left out unless it is expected to save {@code entryPrice} bits. */
  TableFitter(Events events, int symbolCount, double entryPrice) {
    this.events = events;
    this.entryPrice = entryPrice;
    parts = new float[events.symbols.length];
    Arrays.fill(parts, 1);
    uses = new int[symbolCount];
    for (char symbol : events.symbols) {
      uses[symbol]++;
    }
  }

  /** The model's sections of trees and of the base table. */
  byte[] fit(List<Node> trees, int[] all, IntPredicate usable) {
    ModelOutput out = new ModelOutput();
    out.number(trees.size());
    trees.forEach(tree -> out.putBytes(fit(tree)));
    double[] weights = new double[uses.length];
    Arrays.fill(weights, UNSEEN_WEIGHT);
    entries(all).forEach(entry -> weights[entry.symbol] += entry.weight());
    int[] symbols = IntStream.range(0, uses.length).filter(usable).toArray();
    out.number(symbols.length);
    double largest = Arrays.stream(weights).max().orElseThrow();
    int previous = -1;
    for (int symbol : symbols) {
      previous = out.key(previous, symbol);
      out.putByte(Weights.code(weights[symbol], largest));
    }
    return out.toBytes();
  }

  private byte[] fit(Node node) {
    TrainingRows.checkInterrupt();
    ModelOutput children = new ModelOutput();
    int count = 0;
    int previous = -1;
    for (Node child : node.children()) {
      byte[] bytes = fit(child);
      // Two bytes are a node with neither table nor children.
      if (bytes.length > 2) {
        previous = children.key(previous, child.answer());
        children.putBytes(bytes);
        count++;
      }
    }
    ModelOutput out = new ModelOutput();
    fitTable(node.events(), out);
    out.number(count);
    if (count > 0) {
      out.number(node.question());
      out.putBytes(children.toBytes());
    }
    return out.toBytes();
  }

  private void fitTable(int[] group, ModelOutput out) {
    List<Entry> entries = entries(group);
    double total = Evidence.PRIOR_ESCAPE;
    for (Entry entry : entries) {
      total += entry.weight();
    }
    double rarity = parts.length / total;
    List<Entry> kept =
        entries.stream()
            .filter(
                entry ->
                    entry.kept()
                            * Math.max(1, Evidence.log2(entry.kept() * rarity / uses[entry.symbol]))
                        >= entryPrice)
            .sorted(Comparator.comparingDouble(Entry::kept).reversed())
            .limit(ContextTree.MAX_ENTRIES)
            .sorted(Comparator.comparingInt(Entry::symbol))
            .toList();
    out.number(kept.size());
    if (kept.isEmpty()) {
      return;
    }
    double escape = total;
    double largest = 0;
    for (Entry entry : kept) {
      escape -= entry.kept();
      largest = Math.max(largest, entry.kept());
      double passed = Evidence.passedOn(entry.count, entry.runs);
      for (int i = entry.from; i < entry.end; i++) {
        parts[group[i]] *= (float) passed;
      }
    }
    largest = Math.max(largest, escape);
    out.putByte(Weights.code(escape, largest));
    int previous = -1;
    for (Entry entry : kept) {
      previous = out.key(previous, entry.symbol);
      out.putByte(Weights.code(entry.kept(), largest));
    }
  }

  private List<Entry> entries(int[] group) {
    List<Entry> entries = new ArrayList<>();
    for (int from = 0, end; from < group.length; from = end) {
      end = events.symbolEnd(group, from);
      double count = 0;
      double runs = 0;
      for (int i = from, next; i < end; i = next) {
        next = events.runEnd(group, i, end);
        double inRun = 0;
        for (int j = i; j < next; j++) {
          inRun += parts[group[j]];
        }
        count += inRun;
        runs += Math.min(1, inRun);
      }
      entries.add(new Entry(events.symbols[group[from]], from, end, count, runs));
    }
    return entries;
  }
}
