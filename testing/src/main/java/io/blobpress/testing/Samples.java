package io.blobpress.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Row values for tests. Equal seeds give equal values. */
public final class Samples {
  private static final List<String> WORDS =
      List.of(
          "amber", "birch", "cedar", "delta", "ember", "fjord", "größe", "harbor", "東京", "juniper");

  private Samples() {}

  /** A JSON order of about 350 bytes. */
  public static String order(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    return String.format(
        Locale.ROOT,
        "{\"orderNumber\":%d,\"status\":\"%s\",\"customer\":{\"displayName\":\"%s %s\","
            + "\"loyaltyPoints\":%d},\"shippingAddress\":{\"street\":\"%d %s street\","
            + "\"postalCode\":\"%05d\",\"deliveryInstructions\":\"Leave with the neighbour\"},"
            + "\"payment\":{\"method\":\"invoice\",\"currency\":\"EUR\",\"amountInCents\":%d},"
            + "\"giftWrapping\":%b}",
        seed,
        random.nextBoolean() ? "shipped" : "awaiting-payment",
        word(random),
        word(random),
        random.nextInt(500),
        random.nextInt(200),
        word(random),
        random.nextInt(100_000),
        random.nextInt(90_000),
        random.nextBoolean());
  }

  /** An XML log record of about 300 bytes that has little in common with an order. */
  public static String logRecord(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    return String.format(
        Locale.ROOT,
        "<record sequence='%d' severity='WARNING'><logger>warehouse.replication.%s</logger>"
            + "<thread>background-worker-%d</thread><message>Replica %s fell behind by %d "
            + "milliseconds and will be resynchronized from the latest snapshot</message></record>",
        seed,
        word(random),
        random.nextInt(16),
        word(random),
        random.nextInt(9000));
  }

  /** Orders 0 to {@code count - 1} as UTF-8. */
  public static List<byte[]> orders(int count) {
    return IntStream.range(0, count).mapToObj(i -> order(i).getBytes(UTF_8)).toList();
  }

  /** Log records 0 to {@code count - 1} as UTF-8. */
  public static List<byte[]> logRecords(int count) {
    return IntStream.range(0, count).mapToObj(i -> logRecord(i).getBytes(UTF_8)).toList();
  }

  /** Bytes that do not compress. */
  public static byte[] noise(int length, long seed) {
    byte[] bytes = new byte[length];
    new Random(seed).nextBytes(bytes);
    return bytes;
  }

  /** The real sets of the shared corpus by name. Skips the test where they are absent. */
  public static Map<String, List<byte[]>> corpus() {
    ObjectMapper json = new ObjectMapper();
    Map<String, List<byte[]>> sets = new TreeMap<>();
    try (Stream<Path> files = Files.list(Prerequisites.sharedFolder("corpus"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".jsonl")).toList()) {
        List<byte[]> rows = new ArrayList<>();
        for (String line : Files.readAllLines(file)) {
          rows.add(
              (line.startsWith("\"") ? json.readValue(line, String.class) : line).getBytes(UTF_8));
        }
        sets.put(file.getFileName().toString().replace(".jsonl", ""), rows);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return sets;
  }

  private static String word(Random random) {
    return WORDS.get(random.nextInt(WORDS.size()));
  }
}
