package io.blobpress.internal.phrase;

import java.util.Random;
import java.util.stream.IntStream;

/** Valid models that no trainer would make, with every question, depth and weight of the format. */
final class RandomModels {
  private final ModelOutput out = new ModelOutput();
  private final Random random;
  private final int symbols;

  private RandomModels(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    symbols = Phrases.FIRST_PAIR + random.nextInt(24);
  }

  static byte[] model(long seed) {
    return new RandomModels(seed).write();
  }

  /** Mostly the few bytes that the models' phrases and answers are made of, with repeats. */
  static byte[] value(Random random, int length) {
    byte[] value = new byte[length];
    int period = 1 + random.nextInt(40);
    for (int i = 0; i < length; i++) {
      int fresh = random.nextInt(random.nextInt(10) == 0 ? 256 : 4);
      value[i] = i >= period && random.nextInt(period + 1) > 0 ? value[i - period] : (byte) fresh;
    }
    return value;
  }

  private byte[] write() {
    PhraseModel.writeHeader(out);
    out.number(symbols - Phrases.FIRST_PAIR);
    for (int i = 2 * Phrases.FIRST_PAIR; i < 2 * symbols; i++) {
      int part = random.nextInt(i / 2 - Phrases.FIRST_PAIR + 4);
      out.number(part < 4 ? part : part - 4 + Phrases.FIRST_PAIR);
    }
    list(keys(0.4, true), () -> {});
    list(
        keys(0.2, true),
        () ->
            out.number(
                random.nextBoolean() ? random.nextInt(4) : 256 + random.nextInt(symbols - 256)));
    int bits = random.nextInt(4);
    out.number(bits);
    random.ints(16 << bits, -128, 128).forEach(vote -> out.putByte(vote >> bits));
    int trees = random.nextInt(PhraseModel.MAX_TREES + 1);
    out.number(trees);
    for (int i = 0; i < trees; i++) {
      node(0);
    }
    list(
        IntStream.range(0, symbols)
            .filter(s -> s < 256 || (s > 256 && random.nextInt(5) > 0))
            .toArray(),
        this::weight);
    return out.toBytes();
  }

  private void node(int depth) {
    int[] entries = keys(Math.max(0, random.nextDouble() - 0.2), false);
    out.number(entries.length);
    if (entries.length > 0) {
      weight();
      items(entries, this::weight);
    }
    int[] answers = keys(depth == ContextTree.MAX_DEPTH ? 0 : 0.4 / (1 + depth * depth), true);
    out.number(answers.length);
    if (answers.length > 0) {
      out.number(random.nextInt(Trail.QUESTIONS));
      items(answers, () -> node(depth + 1));
    }
  }

  private int[] keys(double share, boolean withNone) {
    return IntStream.range(0, symbols)
        .filter(key -> key < 4 || key > Phrases.NONE || (withNone && key == Phrases.NONE))
        .filter(key -> random.nextDouble() < share)
        .toArray();
  }

  private void list(int[] keys, Runnable item) {
    out.number(keys.length);
    items(keys, item);
  }

  private void items(int[] keys, Runnable item) {
    int previous = -1;
    for (int key : keys) {
      previous = out.key(previous, key);
      item.run();
    }
  }

  private void weight() {
    out.putByte(random.nextInt(256));
  }
}
