package io.blobpress.internal.phrase;

import java.util.Arrays;

/**
 * Tables of likely symbols, in a tree of questions about the history. A symbol is sought in the
 * deepest table that the answers lead to, and after each escape in the next one above.
 */
final class ContextTree {
  static final int MAX_DEPTH = 4;
  static final int MAX_NODES = 30_000;
  static final int MAX_ENTRIES = 4095;
  static final int BITS = 16;

  // The fields of a node. Each entry holds a symbol in its high half and the last point of its
  // share in the low half. The first entry is the escape. A large table is followed by a guide,
  // which tells by the high bits of a point where the search for it begins.
  private static final int ASKS = 0;
  private static final int ABOVE = 1;
  private static final int SIZE = 2;
  private static final int ESCAPE = 3;

  private static final int GUIDED = 4;
  private static final int ROOT = 1;

  /** The root, as a node that asks. */
  static final int START = -ROOT;

  private final IntMap children = new IntMap();

  /** The root's children by answer, as {@link #readNode} gives them; the last is for any other. */
  private int[] firstChildren = new int[1];

  private int[] nodes = new int[1024];
  private int end = ROOT;
  private int nodeCount;

  ContextTree(ModelInput in, int symbolCount) {
    readNode(in, symbolCount, 0, 0, new int[MAX_ENTRIES + 2]);
    nodes = Arrays.copyOf(nodes, end);
    int otherwise = nearest(ROOT);
    for (int answer = 0; answer < firstChildren.length; answer++) {
      if (firstChildren[answer] == 0) {
        firstChildren[answer] = otherwise;
      }
    }
  }

  /** Returns false if every table was escaped from. */
  boolean encode(int symbol, History history, RangeEncoder coder) {
    int node = firstChild(history.answer(question(START)));
    while (node < 0) {
      node = child(node, history.answer(question(node)));
    }
    for (; node != 0; node = above(node)) {
      int entry = firstEntry(node);
      for (int left = nodes[node + SIZE]; left > 1; left -= left >>> 1) {
        int half = left >>> 1;
        entry += half & (((nodes[entry + half] >>> 16) - symbol - 1) >> 31);
      }
      if (symbol(entry) == symbol) {
        coder.encode(shareEnd(entry - 1), shareEnd(entry), BITS);
        return true;
      }
      coder.encode(0, escapeEnd(node), BITS);
    }
    return false;
  }

  /**
   * Where a search starts if only one question's answer is known. That is a node that asks another,
   * which is negative, or else the first table to try, or 0 for none.
   */
  int start(int question, int answer) {
    return question == question(START) || firstChildren.length == 1 ? firstChild(answer) : START;
  }

  int question(int asking) {
    return nodes[-asking + ASKS] & 0xFF;
  }

  /** Where the answer to a node's question leads, in the terms of {@link #start}. */
  int next(int asking, int answer) {
    return asking == START ? firstChild(answer) : child(asking, answer);
  }

  private int firstChild(int answer) {
    return firstChildren[Math.min(answer, firstChildren.length - 1)];
  }

  private int child(int asking, int answer) {
    int child = children.get((nodes[-asking + ASKS] & ~0xFFFF) | answer);
    return child != 0 ? child : nearest(-asking);
  }

  /** The table to try after an escape from this one, or 0. */
  int above(int node) {
    return nodes[node + ABOVE];
  }

  int escapeEnd(int node) {
    return shareEnd(node + ESCAPE);
  }

  /** Whether a table has several symbols, so that {@link #find} needs the point. */
  boolean hasChoice(int node) {
    return nodes[node + SIZE] > 1;
  }

  int firstEntry(int node) {
    return node + ESCAPE + 1;
  }

  /** The entry whose share has this point, which lies past the escape. */
  int find(int node, int point) {
    int entry = node + ESCAPE;
    int size = nodes[node + SIZE];
    if (size >= GUIDED) {
      entry = nodes[entry + size + 1 + (point >>> guideShift(size))];
    }
    return search(entry, point) + 1;
  }

  int symbol(int entry) {
    return nodes[entry] >>> 16;
  }

  /** Where an entry's share ends. It starts where that of the entry before it ends. */
  int shareEnd(int entry) {
    return (nodes[entry] & 0xFFFF) + 1;
  }

  /** The entry before the one that has this point, from {@code from} on. */
  private int search(int from, int point) {
    // The first step takes no branch, and is mostly the last.
    int entry = from + ((shareEnd(from + 1) - point - 1) >>> 31);
    while (shareEnd(entry + 1) <= point) {
      entry++;
    }
    return entry;
  }

  /** Gives a guide one place for every one or two entries. */
  private static int guideShift(int size) {
    return BITS - 31 + Integer.numberOfLeadingZeros(size);
  }

  private int nearest(int node) {
    return nodes[node + SIZE] > 0 ? node : nodes[node + ABOVE];
  }

  /** Returns the negated node if it asks a question, and otherwise its nearest table. */
  private int readNode(ModelInput in, int symbolCount, int above, int depth, int[] shares) {
    if (++nodeCount > MAX_NODES) {
      throw in.damaged("a tree has too many nodes");
    }
    int node = readTable(in, symbolCount, shares);
    nodes[node + ABOVE] = above;
    int count = in.number(depth < MAX_DEPTH ? MAX_NODES : 0, "the number of children");
    if (count == 0) {
      return nearest(node);
    }
    int id = nodeCount << 16;
    nodes[node + ASKS] = id | in.number(Trail.QUESTIONS - 1, "a question");
    for (int answer = -1; count > 0; count--) {
      answer = in.key(answer, 0xFFFF, "an answer");
      int child = readNode(in, symbolCount, nearest(node), depth + 1, shares);
      if (depth == 0) {
        if (answer + 1 >= firstChildren.length) {
          firstChildren = Arrays.copyOf(firstChildren, answer + answer / 8 + 2);
        }
        firstChildren[answer] = child;
      } else if (child != 0) {
        children.put(id | answer, child);
      }
    }
    return -node;
  }

  private int readTable(ModelInput in, int symbolCount, int[] shares) {
    int size = in.number(MAX_ENTRIES, "the size of a table");
    int node = end;
    int guide = size < GUIDED ? 0 : Integer.highestOneBit(size);
    end += ESCAPE + (size == 0 ? 0 : size + 1) + guide;
    if (end > nodes.length) {
      nodes = Arrays.copyOf(nodes, end + end / 2);
    }
    nodes[node + SIZE] = size;
    if (size > 0) {
      shares[0] = in.nextByte();
      for (int i = 1, symbol = -1; i <= size; i++) {
        symbol = in.key(symbol, symbolCount - 1, "a symbol");
        if (symbol == Phrases.NONE) {
          throw in.damaged("a table has the empty symbol");
        }
        nodes[node + ESCAPE + i] = symbol << 16;
        shares[i] = in.nextByte();
      }
      Weights.toStarts(shares, size + 1, BITS);
      shares[size + 1] = 1 << BITS;
      for (int i = 0; i <= size; i++) {
        nodes[node + ESCAPE + i] |= shares[i + 1] - 1;
      }
      for (int i = 0, entry = node + ESCAPE; i < guide; i++) {
        entry = search(entry, i << guideShift(size));
        nodes[end - guide + i] = entry;
      }
    }
    return node;
  }

  long memorySize() {
    return 4L * (nodes.length + firstChildren.length) + children.memorySize();
  }
}
