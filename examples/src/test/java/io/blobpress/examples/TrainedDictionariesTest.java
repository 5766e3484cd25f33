package io.blobpress.examples;

import static io.blobpress.testing.Engine.H2;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class TrainedDictionariesTest {
  private static final String ORDER = Samples.order(9000);

  @DatabaseTest(H2)
  @Timeout(180)
  void automatic_aThousandWrites_shrinksTheNextOnes(TestDatabase database) throws Exception {
    BlobpressMigrations.migrate(database.dataSource());
    try (Blobpress press = TrainedDictionaries.automatic(database.dataSource())) {
      Profile orders = press.profile("orders");
      int before = orders.encodeText(ORDER).length;

      Samples.orders(1000).forEach(orders::encode);
      while (press.dictionaries().activeId("orders").isEmpty()) {
        Thread.sleep(10);
      }

      assertThat(orders.encodeText(ORDER).length).isLessThan(before / 2);
    }
  }

  @DatabaseTest(H2)
  void withoutDatabase_exportOnTheClassPath_writesWhatTheDatabasesNodesRead(
      TestDatabase database, @TempDir Path classes) throws IOException {
    BlobpressMigrations.migrate(database.dataSource());
    String explanation =
        TrainedDictionaries.train(
            database.dataSource(), Samples.orders(200), classes.resolve("dictionaries"));

    byte[] stored;
    ClassLoader previous = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      Thread.currentThread().setContextClassLoader(loader);
      try (Blobpress offline = TrainedDictionaries.withoutDatabase()) {
        stored = offline.profile("orders").encodeText(ORDER);
      }
    } finally {
      Thread.currentThread().setContextClassLoader(previous);
    }

    assertThat(explanation).contains("held-out");
    try (Blobpress press = TrainedDictionaries.automatic(database.dataSource())) {
      assertThat(press.inspect(stored).dictionaryId()).isPresent();
      assertThat(press.decodeText(stored)).isEqualTo(ORDER);
    }
  }
}
