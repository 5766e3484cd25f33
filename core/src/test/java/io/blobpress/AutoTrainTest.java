package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static io.blobpress.testing.Engine.H2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
import java.util.logging.Filter;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.Test;

class AutoTrainTest {
  private final Map<String, byte[]> written = new HashMap<>();
  private final List<Thread> trainedOn = new CopyOnWriteArrayList<>();

  @DatabaseTest
  void autoTrain_rowsChangeTheirKind_publishesAgainAndAllRowsRead(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress node = node(database)) {
      writeUntil(node, Samples::order, () -> !Node.writesWith(node).equals("none"));
      writeUntil(
          node, Samples::logRecord, () -> node.encodeText(Samples.logRecord(-1)).length < 90);

      assertThat(node.dictionaries().list()).hasSizeGreaterThan(1);
    }

    assertThat(trainedOn).isNotEmpty().doesNotContain(Thread.currentThread());
    try (Blobpress reader = Node.on(database)) {
      written.forEach((text, stored) -> assertThat(reader.decodeText(stored)).isEqualTo(text));
    }
  }

  @DatabaseTest(H2)
  void autoTrain_trainingFails_isLoggedAndCountedAndTriedAgain(TestDatabase database) {
    List<String> logged = new CopyOnWriteArrayList<>();
    Logger log = Logger.getLogger("io.blobpress");
    Filter previous = log.getFilter();
    log.setFilter(
        entry -> {
          logged.add(new SimpleFormatter().formatMessage(entry));
          return false;
        });
    try (Blobpress node = node(database)) {
      Profile profile = node.profile(DEFAULT_PROFILE);
      writeUntil(node, Samples::order, () -> profile.stats().failures().get(Operation.TRAIN) > 0);
      database.createLibraryTables();
      writeUntil(node, Samples::order, () -> !Node.writesWith(node).equals("none"));

      assertThat(profile.stats().failures()).containsEntry(Operation.ENCODE, 0L);
      assertThat(logged).anyMatch(line -> line.matches("Training .* failed.* is missing.*"));
    } finally {
      log.setFilter(previous);
    }
  }

  @DatabaseTest(H2)
  void close_afterATraining_endsItsThreadWhileWritesGoOn(TestDatabase database) throws Exception {
    database.createLibraryTables();
    Blobpress node = node(database);
    writeUntil(node, Samples::order, () -> !trainedOn.isEmpty());

    node.close();

    assertThat(trainedOn.get(0).isDaemon()).isTrue();
    Node.await("the training thread's end", () -> !trainedOn.get(0).isAlive());
    for (byte[] row : Samples.logRecords(500)) {
      assertThat(node.decode(node.encode(row))).isEqualTo(row);
    }
    assertThat(node.profile(DEFAULT_PROFILE).stats().failures()).containsEntry(Operation.TRAIN, 0L);
  }

  @Test
  void build_autoTrainWithoutADatabase_isRefused() {
    assertThatThrownBy(Blobpress.builder().profile("events", ProfileBuilder::autoTrain)::build)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("dictionaries(dataSource)");
  }

  private Blobpress node(TestDatabase database) {
    return Node.builder(database.dataSource())
        .defaults(all -> all.autoTrain(60, Duration.ZERO))
        .listener(
            new BlobpressListener() {
              @Override
              public void onTraining(TrainingResult result) {
                trainedOn.add(Thread.currentThread());
              }
            })
        .build();
  }

  private void writeUntil(Blobpress node, LongFunction<String> rows, BooleanSupplier done) {
    Node.await(
        "automatic training",
        () -> {
          for (int i = 0; i < 10; i++) {
            String text = rows.apply(written.size());
            written.put(text, node.encodeText(text));
          }
          return done.getAsBoolean();
        });
  }
}
