package io.blobpress.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PoolTest {
  private final Set<Object> alive = new HashSet<>();
  private final Pool<Object> pool =
      new Pool<>(this::create, context -> assertThat(alive.remove(context)).isTrue());

  private Object create() {
    Object context = new Object();
    alive.add(context);
    return context;
  }

  @Test
  void take_reusesWhatWasGiven() {
    Object first = pool.take();
    pool.give(first);
    assertThat(pool.take()).isSameAs(first);
    assertThat(pool.take()).isNotSameAs(first);
  }

  @Test
  void give_freesWhatIsBeyondTheBound() {
    int bound = Runtime.getRuntime().availableProcessors() * 4;
    Stream.generate(pool::take).limit(bound * 10L).toList().forEach(pool::give);
    assertThat(alive).hasSizeBetween(1, bound);
  }

  @Test
  void close_freesIdleContextsAndThoseGivenLater() {
    Object inUse = pool.take();
    pool.give(pool.take());
    pool.close();
    assertThat(alive).containsExactly(inUse);
    pool.give(inUse);
    assertThat(alive).isEmpty();
  }
}
