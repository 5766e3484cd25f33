package io.blobpress.internal.phrase;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;

/**
 * A second decoder, which follows docs/format.md line by line and shares no code with the first. It
 * throws {@link Refusal} where that page says that a model or a value is damaged.
 */
final class PlainDecoder {
  static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private static final int NONE = 256;
  private static final int ESCAPE = -1;

  @SuppressWarnings("ArrayRecordComponent") // Tables are never compared.
  private record Table(List<Integer> symbols, long[] starts, int bits) {}

  private record Node(Table table, int question, Map<Integer, Node> children) {}

  private final ByteBuffer model;
  private final List<byte[]> phrases = new ArrayList<>();
  private final Set<Integer> anchors = new HashSet<>();
  private final Map<Integer, Integer> links = new HashMap<>();
  private final List<Node> roots = new ArrayList<>();
  private final int v;
  private final byte[] votes;
  private final Table base;
  private int nodesInTree;

  PlainDecoder(byte[] stored) {
    require(stored.length <= 1 << 20);
    model = ByteBuffer.wrap(stored);
    for (int expected : new int[] {0xC1, 0xDF, 0x50, 0x4D, 1}) {
      require(modelByte() == expected);
    }
    readPhrases();
    int last = phrases.size() - 1;
    keyed(number(), last, anchors::add);
    keyed(number(), last, symbol -> links.put(symbol, numberUpTo(last)));
    v = numberUpTo(12);
    votes = new byte[1 << (v + 4)];
    for (int i = 0; i < votes.length; i++) {
      votes[i] = (byte) modelByte();
    }
    for (int trees = numberUpTo(4); trees > 0; trees--) {
      nodesInTree = 0;
      roots.add(node(0));
    }
    base = table(number(), false, 22);
    require(base.symbols.stream().filter(symbol -> symbol < 256).count() == 256);
    require(!model.hasRemaining());
  }

  byte[] decode(byte[] payload, int length) {
    require(length <= 1 << 20);
    return new Value(payload, length).decode();
  }

  private void readPhrases() {
    for (int i = 0; i < 256; i++) {
      phrases.add(new byte[] {(byte) i});
    }
    phrases.add(new byte[0]);
    long total = 256;
    for (int count = numberUpTo(65_535 - 257); count > 0; count--) {
      byte[] left = phrases.get(numberUpTo(phrases.size() - 1));
      byte[] right = phrases.get(numberUpTo(phrases.size() - 1));
      total += left.length + right.length;
      require(left.length > 0 && right.length > 0 && total <= 1 << 21);
      phrases.add(ByteBuffer.allocate(left.length + right.length).put(left).put(right).array());
    }
  }

  private Node node(int depth) {
    require(depth <= 4 && ++nodesInTree <= 30_000);
    int size = numberUpTo(4095);
    Table table = table(size, size > 0, 16);
    int count = number();
    int question = count == 0 ? 0 : numberUpTo(20);
    Map<Integer, Node> children = new HashMap<>();
    keyed(count, 65_535, answer -> children.put(answer, node(depth + 1)));
    return new Node(table, question, children);
  }

  private Table table(int size, boolean hasEscape, int bits) {
    List<Integer> symbols = new ArrayList<>();
    List<Long> weights = new ArrayList<>();
    IntConsumer entry =
        symbol -> {
          require(symbol != NONE);
          symbols.add(symbol);
          weights.add(weight(modelByte()));
        };
    if (hasEscape) {
      entry.accept(ESCAPE);
    }
    keyed(size, phrases.size() - 1, entry);
    int n = symbols.size();
    long all = weights.stream().mapToLong(weight -> weight).sum();
    long[] starts = new long[n + 1];
    long before = 0;
    for (int i = 0; i < n; i++) {
      starts[i] = i + before * ((1L << bits) - n) / all;
      before += weights.get(i);
    }
    starts[n] = 1L << bits;
    return new Table(symbols, starts, bits);
  }

  private void keyed(int count, int maxKey, IntConsumer item) {
    for (int i = 0, key = -1; i < count; i++) {
      key += 1 + number();
      require(key <= maxKey);
      item.accept(key);
    }
  }

  private int numberUpTo(int max) {
    int number = number();
    require(number <= max);
    return number;
  }

  private int number() {
    int number = 0;
    for (int scale = 1; ; scale *= 128) {
      require(scale <= 128 * 128);
      int next = modelByte();
      number += next % 128 * scale;
      if (next < 128) {
        return number;
      }
    }
  }

  private int modelByte() {
    require(model.hasRemaining());
    return Byte.toUnsignedInt(model.get());
  }

  private static long weight(int c) {
    return (16 + c % 16) * (1L << (c / 16));
  }

  private static long hash(long x, long y, long k) {
    return (x * 0x2C1B3C6D + y * 0x61C88647 + k * 0x13579BDF) % (1L << 32);
  }

  private static int slot(int x, int y) {
    return (int) (hash(x, y, 0) / (1 << 21));
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new Refusal();
    }
  }

  private final class Value {
    private final ByteBuffer payload;
    private final int length;
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();
    private final int[] s;
    private final int[][] seen = new int[2048][];
    private final List<Integer> anchorIndexes = new ArrayList<>();
    private long range = 1L << 56;
    private long code;
    private int n;
    private int source;
    private int trust;
    private int outcomes;
    private int lastTwoBytes;
    private int sinceAnchor;

    Value(byte[] payload, int length) {
      this.payload = ByteBuffer.wrap(Arrays.copyOf(payload, payload.length + 7));
      this.length = length;
      s = new int[length + 1];
      s[0] = NONE;
    }

    byte[] decode() {
      read(7);
      while (output.size() < length) {
        int symbol = symbol();
        byte[] phrase = phrases.get(symbol);
        require(output.size() + phrase.length <= length);
        output.writeBytes(phrase);
        for (byte unit : phrase) {
          lastTwoBytes = lastTwoBytes % 256 * 256 + Byte.toUnsignedInt(unit);
        }
        sinceAnchor = anchors.contains(symbol) ? 0 : sinceAnchor + phrase.length;
        update(symbol);
      }
      require(payload.remaining() <= 7);
      return output.toByteArray();
    }

    private int symbol() {
      if (s[source] != NONE && choose(new long[] {0, p(), 65_536}, 16) == 0) {
        return s[source];
      }
      for (Node root : roots) {
        int symbol = fromTree(root);
        if (symbol != ESCAPE) {
          return symbol;
        }
      }
      return choose(base);
    }

    private int fromTree(Node node) {
      Node child = node.children.get(answer(node.question));
      int symbol = child == null ? ESCAPE : fromTree(child);
      return symbol == ESCAPE && !node.table.symbols.isEmpty() ? choose(node.table) : symbol;
    }

    private int answer(int question) {
      if (question >= 9) {
        int back = question >= 13 ? question - 12 : question - 8;
        int index = anchorIndexes.size() - back;
        return index < 0 ? NONE : s[anchorIndexes.get(index) - (question >= 13 ? 1 : 0)];
      }
      return switch (question) {
        case 0 -> lastTwoBytes % 256;
        case 1 -> lastTwoBytes;
        case 2 -> Math.min(sinceAnchor, 255);
        case 3 -> Math.min(length - output.size(), 65_535);
        case 4 -> s[source];
        default -> s[Math.max(0, n - (question - 5))];
      };
    }

    private void update(int symbol) {
      boolean right = symbol == s[source];
      if (s[source] != NONE) {
        outcomes = (2 * outcomes + (right ? 1 : 0)) % 64;
      }
      s[++n] = symbol;
      if (anchors.contains(symbol)) {
        anchorIndexes.add(n);
      }
      int linked = after(NONE, links.getOrDefault(symbol, NONE));
      int paired = after(s[n - 1], s[n]);
      if (linked != 0) {
        source = linked;
        trust = 2;
      } else if (right) {
        source++;
        trust = trust < 45 ? trust + 3 : trust;
      } else if (paired != 0) {
        source = paired;
        trust = 1;
      } else {
        source = after(NONE, s[n]);
        trust = 0;
      }
      seen[slot(s[n - 1], s[n])] = new int[] {s[n - 1], s[n], n + 1};
      seen[slot(NONE, s[n])] = new int[] {NONE, s[n], n + 1};
    }

    private int after(int x, int y) {
      int[] held = seen[slot(x, y)];
      return held != null && held[0] == x && held[1] == y ? held[2] : 0;
    }

    private long p() {
      int[][] inputs = {
        {trust, outcomes},
        {s[source], Math.min(trust, 6)},
        {s[n], Math.min(trust, 6)},
        {s[n], s[source]},
        {answer(9), answer(2)}
      };
      int sum = 192;
      for (int k = 0; k < inputs.length; k++) {
        sum += votes[(int) (hash(inputs[k][0], inputs[k][1], k) / (1L << (28 - v)))];
      }
      long w = weight(Math.max(0, Math.min(383, sum)));
      return 65_536 * w / (w + 65_536);
    }

    private int choose(Table table) {
      return table.symbols.get(choose(table.starts, table.bits));
    }

    private int choose(long[] starts, int bits) {
      long unit = range / (1L << bits);
      long point = code / unit;
      require(point < 1L << bits);
      int entry = 0;
      while (starts[entry + 1] <= point) {
        entry++;
      }
      code -= unit * starts[entry];
      range = unit * (starts[entry + 1] - starts[entry]);
      if (range < 1L << 32) {
        range *= 1 << 24;
        read(3);
      }
      return entry;
    }

    private void read(int count) {
      require(payload.remaining() >= count);
      for (int i = 0; i < count; i++) {
        code = code * 256 + Byte.toUnsignedInt(payload.get());
      }
    }
  }
}
