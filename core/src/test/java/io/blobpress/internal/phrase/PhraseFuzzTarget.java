package io.blobpress.internal.phrase;

import io.blobpress.testing.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * The model's parser and the decoder under Jazzer; see docs/fuzzing.md. An input is a model if it
 * starts as one. Otherwise it is a byte that picks a model, two of length, and a payload.
 */
public final class PhraseFuzzTarget {
  private static final List<byte[]> MODELS =
      Stream.concat(
              Stream.of(PhraseTrainer.train(Samples.orders(20))),
              Stream.of(1, 2, 3, 4, 5, 6, 7).map(RandomModels::model))
          .toList();
  private static final List<Checks> PARSED = MODELS.stream().map(Checks::of).toList();
  private static final byte[] VALUE = RandomModels.value(new Random(1), 100);

  private PhraseFuzzTarget() {}

  /** Jazzer's entry point. */
  public static void fuzzerTestOneInput(byte[] input) {
    if (PhraseModel.isModel(input)) {
      Checks.tryParse(input)
          .ifPresent(
              checks -> {
                checks.roundTrip(VALUE);
                checks.tryDecode(VALUE, 200);
              });
    } else if (input.length >= 3) {
      Checks checks = PARSED.get(Math.floorMod(input[0], PARSED.size()));
      byte[] rest = Arrays.copyOfRange(input, 3, input.length);
      checks.tryDecode(rest, (input[1] & 0x0F) << 8 | (input[2] & 0xFF));
      checks.roundTrip(rest);
    }
  }

  /** Writes the seeds into the folder {@code args[1]}. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[1]));
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(folder.resolve("seed-" + i), seeds.get(i));
    }
  }

  static List<byte[]> seeds() {
    Stream.Builder<byte[]> seeds = Stream.builder();
    for (int i = 0; i < MODELS.size(); i++) {
      byte[] value = i == 0 ? Samples.orders(1).get(0) : VALUE;
      byte[] payload = PARSED.get(i).roundTrip(value);
      byte[] input = {(byte) i, (byte) (value.length >> 8), (byte) value.length};
      input = Arrays.copyOf(input, 3 + payload.length);
      System.arraycopy(payload, 0, input, 3, payload.length);
      seeds.add(MODELS.get(i)).add(input);
    }
    return seeds.build().toList();
  }
}
