package io.blobpress.examples.demo;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A web shop's order: the kind of object that fills a JSON column. */
public record Order(
    UUID id,
    Instant placedAt,
    String status,
    Customer customer,
    List<Line> lines,
    Optional<String> giftMessage) {
  /** Who ordered. */
  public record Customer(long number, String segment, String city, String postalCode) {}

  /** One article of an order. */
  public record Line(String sku, String description, int quantity, BigDecimal unitPrice) {}

  private static final List<String> STATES =
      List.of("placed", "paid", "packed", "shipped", "delivered", "returned");
  private static final List<String> CITIES =
      List.of(
          "Lisboa", "München", "Kraków", "Malmö", "Lyon", "Leeds", "Αθήνα", "Torino", "Gent",
          "Brno");
  private static final List<String> MATERIALS =
      List.of(
          "Oak", "Enamel", "Linen", "Cast-iron", "Stoneware", "Copper", "Bamboo", "Recycled glass");
  private static final List<String> ARTICLES =
      List.of(
          "serving bowl",
          "cutting board",
          "tea towel",
          "frying pan",
          "storage jar",
          "coffee grinder",
          "desk lamp",
          "plant pot",
          "wall hook");

  /** Makes up the same orders every time. */
  static List<Order> generate(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                generate(
                    random,
                    Instant.parse("2026-03-01T00:00:00Z")
                        .plusMillis(i * 90_000L + random.nextInt(90_000))))
        .toList();
  }

  private static Order generate(Random random, Instant time) {
    return new Order(
        new UUID(random.nextLong(), random.nextLong()),
        time,
        pick(random, STATES),
        new Customer(
            100_000 + random.nextInt(40_000),
            random.nextInt(5) == 0 ? "business" : "consumer",
            pick(random, CITIES),
            String.valueOf(10_000 + random.nextInt(90_000))),
        Stream.generate(() -> line(random)).limit(1 + random.nextLong(6)).toList(),
        Optional.of("Happy housewarming!").filter(message -> random.nextInt(10) == 0));
  }

  private static Line line(Random random) {
    int article = random.nextInt(MATERIALS.size() * ARTICLES.size());
    return new Line(
        "SKU-" + (4000 + article * 37),
        MATERIALS.get(article % MATERIALS.size()) + " " + ARTICLES.get(article / MATERIALS.size()),
        1 + random.nextInt(3),
        BigDecimal.valueOf(490 + article * 150L, 2));
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
