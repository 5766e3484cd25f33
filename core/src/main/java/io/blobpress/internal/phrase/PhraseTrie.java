package io.blobpress.internal.phrase;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Finds the longest phrase at a position of a value: a trie whose paths are compressed. */
final class PhraseTrie {
  // The fields of a node. Node b + 1 is that of the byte b.
  private static final int TEXT = 0;
  private static final int DEPTH = 1;
  private static final int SYMBOL = 2;

  /** Bit b % 32 is set if there is an edge for b, which spares most look-ups that would fail. */
  private static final int EDGES = 3;

  private static final int FIELDS = 4;

  private final byte[] text;
  private final IntMap edges = new IntMap();
  private int[] nodes = new int[1024 * FIELDS];
  private int end = FIELDS;

  /** Holds the single bytes and the phrases that are {@code usable}. */
  PhraseTrie(Phrases phrases, IntPredicate usable) {
    text = phrases.text;
    for (int symbol = 0; symbol < Phrases.NONE; symbol++) {
      addNode(Phrases.start(phrases.fields(symbol)), 1, symbol);
    }
    for (int symbol = Phrases.FIRST_PAIR; symbol < phrases.count(); symbol++) {
      if (usable.test(symbol)) {
        long fields = phrases.fields(symbol);
        insert(symbol, Phrases.start(fields), Phrases.length(fields));
      }
    }
    nodes = Arrays.copyOf(nodes, end);
  }

  int longest(byte[] value, int position) {
    int best = value[position] & 0xFF;
    int node = (best + 1) * FIELDS;
    int left = value.length - position;
    int depth = 1;
    while (depth < left) {
      byte next = value[position + depth];
      if (((nodes[node + EDGES] >>> next) & 1) == 0) {
        break;
      }
      node = edges.get(edge(node, next));
      int reach = nodes[node + DEPTH];
      if (node == 0 || reach > left) {
        break;
      }
      int from = nodes[node + TEXT];
      if (reach > depth + 1
          && !Arrays.equals(
              text, from + depth, from + reach, value, position + depth, position + reach)) {
        break;
      }
      depth = reach;
      int symbol = nodes[node + SYMBOL];
      best = symbol == Phrases.NONE ? best : symbol;
    }
    return best;
  }

  private void insert(int symbol, int start, int length) {
    int node = ((text[start] & 0xFF) + 1) * FIELDS;
    for (int depth = 1; depth < length; depth = nodes[node + DEPTH]) {
      int child = edges.get(edge(node, text[start + depth]));
      if (child == 0) {
        child = addNode(start, length, Phrases.NONE);
        connect(node, child);
      } else {
        int from = nodes[child + TEXT];
        int reach = nodes[child + DEPTH];
        int same =
            Arrays.mismatch(text, from + depth, from + reach, text, start + depth, start + length);
        if (same >= 0 && depth + same < reach) {
          int fork = addNode(from, depth + same, Phrases.NONE);
          connect(fork, child);
          connect(node, fork);
          child = fork;
        }
      }
      node = child;
    }
    nodes[node + SYMBOL] = symbol;
  }

  private int addNode(int start, int depth, int symbol) {
    if (end == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * end);
    }
    nodes[end + TEXT] = start;
    nodes[end + DEPTH] = depth;
    nodes[end + SYMBOL] = symbol;
    end += FIELDS;
    return end - FIELDS;
  }

  private void connect(int parent, int child) {
    byte next = text[nodes[child + TEXT] + nodes[parent + DEPTH]];
    nodes[parent + EDGES] |= 1 << next;
    edges.put(edge(parent, next), child);
  }

  private static int edge(int node, byte next) {
    return node << 8 | (next & 0xFF);
  }

  long memorySize() {
    return 4L * nodes.length + edges.memorySize();
  }
}
