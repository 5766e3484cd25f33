package io.blobpress.jdbi;

import io.blobpress.testing.Samples;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A typical stored object. */
public record Details(
    String note, BigDecimal total, Instant placedAt, Optional<String> coupon, List<Integer> items) {
  static Details of(int seed) {
    return new Details(
        Samples.order(seed),
        new BigDecimal("19.90").add(BigDecimal.valueOf(seed)),
        Instant.ofEpochSecond(seed, 123_456_789),
        Optional.of("größe"),
        List.of(seed, 2));
  }
}
