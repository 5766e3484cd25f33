package io.blobpress.benchmarks.endurance;

import static io.blobpress.benchmarks.endurance.Checks.require;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.jdbi.CompressedRepository;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Overwrites and reads a fixed range of keys, and decodes damaged values, in constant memory. */
final class Churn {
  private static final int BATCH_ROWS = 95;
  private static final int BATCHES = 1000;

  /** The damaged values in each step. */
  static final int DAMAGED = 10;

  /** The values that each step writes, reads or fails to decode. */
  static final int OPERATIONS = 2 * BATCH_ROWS + DAMAGED;

  private final Application node;
  private final List<String> profiles;
  private final List<CompressedRepository<Long, String>> repositories = new ArrayList<>();
  private final long firstKey;
  private final SplittableRandom random;
  private final int[] kinds = new int[BATCHES];
  private final int[] writtenBy = new int[BATCHES];
  private long steps;

  /** Writes with each of {@code profiles} in turn. */
  Churn(Application node, List<String> profiles, int number) {
    this.node = node;
    this.profiles = profiles;
    profiles.forEach(
        name -> repositories.add(Application.repository(node.jdbi(), node.press(), name)));
    this.firstKey = (long) number * BATCHES * BATCH_ROWS;
    this.random = new SplittableRandom(number);
  }

  void step(int kind) {
    int batch = (int) (steps % BATCHES);
    kinds[batch] = kind;
    writtenBy[batch] = (int) (steps++ % profiles.size());
    repositories.get(writtenBy[batch]).putAll(values(batch));

    int earlier = random.nextInt((int) Math.min(steps, BATCHES));
    Map<Long, String> expected = values(earlier);
    CompressedRepository<Long, String> repository = repositories.get(writtenBy[earlier]);
    require(repository.findAll(expected.keySet()).equals(expected), "rows came back changed");

    long key = keyOf(earlier);
    byte[] stored = repository.findStored(key).orElseThrow();
    for (int i = 0; i < DAMAGED; i++) {
      decodeDamaged(profiles.get(writtenBy[earlier]), stored, Notes.text(kinds[earlier], key));
    }
  }

  private void decodeDamaged(String profile, byte[] stored, String original) {
    byte[] damaged = stored.clone();
    switch (random.nextInt(3)) {
      case 0 -> damaged[random.nextInt(stored.length)] ^= (byte) (1 << random.nextInt(8));
      case 1 -> damaged = Arrays.copyOf(stored, random.nextInt(1, stored.length));
      default -> {
        damaged = Arrays.copyOf(stored, stored.length + 1);
        damaged[stored.length] = 'x';
      }
    }
    try {
      String text = node.press().profile(profile).decodeText(damaged);
      // No checksum covers gzip's time stamp and the like.
      require(profile.equals("gzip") && text.equals(original), "a damaged value was accepted");
    } catch (BlobpressException expected) {
      require(!(expected instanceof DatabaseException), "the database failed");
    }
  }

  private Map<Long, String> values(int batch) {
    Map<Long, String> values = new HashMap<>();
    LongStream.range(keyOf(batch), keyOf(batch + 1))
        .forEach(key -> values.put(key, Notes.text(kinds[batch], key)));
    return values;
  }

  private long keyOf(int batch) {
    return firstKey + (long) batch * BATCH_ROWS;
  }
}
