package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.format.Codec;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import javax.sql.DataSource;

/** One of several instances that share a database's dictionaries. */
final class Node {
  static final List<byte[]> ORDERS = Samples.orders(100);
  static final List<byte[]> LOGS = Samples.logRecords(100);

  /** An order that no dictionary was trained on. */
  static final String ORDER = Samples.order(9000);

  private Node() {}

  /** A node that learns of others' dictionaries only when it meets one or is told to refresh. */
  static Blobpress.Builder builder(DataSource dataSource) {
    return Blobpress.builder().dictionaries(dataSource).dictionaryRefresh(Duration.ofDays(1));
  }

  static Blobpress on(TestDatabase database) {
    return builder(database.dataSource()).build();
  }

  static Blobpress withPhrase(DataSource dataSource) {
    return builder(dataSource).defaults(all -> all.codec(Codec.PHRASE)).build();
  }

  /** Publishes a phrase model for the default profile, and returns its id. */
  static String publishModel(Blobpress node, List<byte[]> samples) {
    TrainingResult result = node.dictionaries().train(Blobpress.DEFAULT_PROFILE, samples, 1 << 30);
    assertThat(result.dictionaryId())
        .as(result.explanation())
        .isPresent()
        .isEqualTo(node.dictionaries().activeId(Blobpress.DEFAULT_PROFILE, Codec.PHRASE));
    return result.dictionaryId().orElseThrow();
  }

  /** Publishes a dictionary for the default profile, and returns its id. */
  static String publish(Blobpress node, List<byte[]> samples) {
    TrainingResult result = node.dictionaries().train(Blobpress.DEFAULT_PROFILE, samples);
    assertThat(result.published()).as(result.explanation()).isTrue();
    return result.dictionaryId().orElseThrow();
  }

  /** The id of the dictionary that a node writes with, or "none". */
  static String writesWith(Blobpress node) {
    return node.inspect(node.encodeText(ORDER.repeat(3))).dictionaryId().orElse("none");
  }

  static void await(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertThat(Duration.ofNanos(System.nanoTime() - start))
          .as("waiting for " + what)
          .isLessThan(Duration.ofMinutes(3));
      LockSupport.parkNanos(5_000_000);
    }
  }
}
