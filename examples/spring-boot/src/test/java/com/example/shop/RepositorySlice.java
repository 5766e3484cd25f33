package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import jakarta.persistence.EntityManager;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.transaction.annotation.Transactional;

/** The tests of each version's {@code @DataJpaTest}. */
@Transactional
public abstract class RepositorySlice {
  @Autowired Orders orders;
  @Autowired EntityManager entities;
  @Autowired Blobpress press;

  @Test
  public void changeInPlace_isSavedThroughTheBean() {
    Order order = new Order();
    order.id = 1;
    order.details = new Details("Ada", new ArrayList<>());
    orders.saveAndFlush(order);
    order.details.items().add("tea");
    entities.flush();
    entities.clear();

    assertThat(orders.findSummaryById(1).details()).isEqualTo(new Details("Ada", List.of("tea")));
    assertThat(press.profile("orders").stats().written().values()).isEqualTo(2);
  }
}
