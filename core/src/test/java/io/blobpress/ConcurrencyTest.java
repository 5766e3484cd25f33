package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.format.Codec;
import io.blobpress.testing.Samples;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;

class ConcurrencyTest {
  @Test
  void platformThreads_shareOneInstance() throws Exception {
    roundTrips(Executors.newFixedThreadPool(32), 32, 200);
  }

  @Test
  @EnabledForJreRange(min = org.junit.jupiter.api.condition.JRE.JAVA_21)
  void virtualThreads_shareOneInstance() throws Exception {
    roundTrips(
        (ExecutorService) Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null),
        20_000,
        2);
  }

  /** Closes the instance half-way, which requests under way must survive. */
  private static void roundTrips(ExecutorService threads, int tasks, int values) throws Exception {
    Blobpress press =
        Blobpress.builder()
            .dictionariesFromClasspath("golden/dictionaries")
            .profile("lz4", p -> p.codec(Codec.LZ4))
            .profile("deflate", p -> p.codec(Codec.DEFLATE))
            .profile("nine", p -> p.level(9))
            .build();
    List<String> profiles = List.of("orders", "lz4", "deflate", "nine", "default");
    AtomicInteger done = new AtomicInteger();
    Callable<Integer> task =
        () -> {
          int equal = 0;
          for (int i = 0; i < values; i++) {
            int seed = done.incrementAndGet();
            byte[] stored =
                press.profile(profiles.get(seed % profiles.size())).encodeText(Samples.order(seed));
            if (seed == tasks * values * 9 / 10) {
              press.close();
            }
            equal += press.decodeText(stored).equals(Samples.order(seed)) ? 1 : 0;
          }
          return equal;
        };
    try {
      for (Future<Integer> result : threads.invokeAll(Collections.nCopies(tasks, task))) {
        assertThat(result.get()).isEqualTo(values);
      }
    } finally {
      threads.shutdown();
    }
  }
}
