package io.blobpress.hibernate.internal.type;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class TreesTest {
  record Line(int count, Instant at, List<String> tags) {}

  record Order(List<Line> lines, Map<String, Object> extra) {}

  record Doubling(int number) {
    Doubling {
      number *= 2;
    }
  }

  private static Order order() {
    Map<String, Object> extra = new LinkedHashMap<>();
    extra.put("price", new BigDecimal("1.0"));
    extra.put("zero", 0.0);
    extra.put("none", null);
    return new Order(List.of(new Line(1, Instant.EPOCH, new ArrayList<>(List.of("a")))), extra);
  }

  @Test
  void copy_keepsTheOldStateThroughEachChangeInPlace() {
    List<Consumer<Order>> changes =
        List.of(
            order -> order.lines().get(0).tags().add("b"),
            order -> order.lines().get(0).tags().clear(),
            order -> order.extra().put("price", new BigDecimal("1.00")),
            order -> order.extra().put("zero", -0.0),
            order -> order.extra().put("zero", 0),
            order -> order.extra().put("none", ""),
            order -> order.extra().put("other", order.extra().remove("none")),
            order -> order.extra().put("price", order.extra().remove("price")));
    for (Consumer<Order> change : changes) {
      Order order = order();
      Object copy = Trees.copy(order);
      assertThat(Trees.identical(copy, order)).isTrue();

      change.accept(order);

      assertThat(Trees.identical(copy, order)).isFalse();
      assertThat(Trees.identical(order, copy)).isFalse();
      assertThat(copy).isEqualTo(order());
    }
  }

  @Test
  void copy_ofWhatItCannotCopyExactly_isLeftToTheSerializer() {
    List<Object> cycle = new ArrayList<>();
    cycle.add(cycle);
    cycle.add(cycle);
    List<Object> others =
        List.of(
            new Object(),
            List.of(new AtomicInteger()),
            List.of(new byte[1]),
            new HashMap<>(Map.of(new ArrayList<>(), 1)),
            new Doubling(1),
            cycle);

    assertThat(others.stream().map(Trees::copy)).containsOnlyNulls();
  }
}
