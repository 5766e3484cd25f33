package io.blobpress;

import static io.blobpress.Blobpress.DEFAULT_PROFILE;
import static io.blobpress.testing.Engine.H2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.LongFunction;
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
    try (LoggedWarnings warnings = LoggedWarnings.collect();
        Blobpress node = node(database)) {
      Profile profile = node.profile(DEFAULT_PROFILE);
      writeUntil(node, Samples::order, () -> profile.stats().failures().get(Operation.TRAIN) > 0);
      database.createLibraryTables();
      writeUntil(node, Samples::order, () -> !Node.writesWith(node).equals("none"));

      assertThat(profile.stats().failures()).containsEntry(Operation.ENCODE, 0L);
      assertThat(warnings.messages())
          .anyMatch(line -> line.matches("Training .* failed.* is missing.*"));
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

  @DatabaseTest
  void autoTrain_newDictionary_reachesReadersBeforeAnyNodeWritesWithIt(TestDatabase database) {
    database.createLibraryTables();
    try (Blobpress earlier = Node.on(database)) {
      String old = Node.publish(earlier, Node.LOGS);
      try (Blobpress node = builder(database).dictionaryRefresh(Duration.ofDays(1)).build()) {
        writeUntil(node, Samples::order, () -> node.dictionaries().list().size() == 2);
        earlier.dictionaries().refresh();
        node.dictionaries().refresh();
        assertThat(List.of(node, earlier)).allMatch(each -> Node.writesWith(each).equals(old));
        try (Blobpress started = Node.on(database)) {
          assertThat(Node.writesWith(started)).isEqualTo("none");
        }

        database.execute("UPDATE blobpress_profiles SET activated_at = '2020-01-01 00:00:00'");
        node.dictionaries().refresh();
        byte[] stored = node.encodeText(Node.ORDER);
        database.execute("ALTER TABLE blobpress_dictionaries RENAME TO out_of_sight");

        assertThat(node.inspect(stored).dictionaryId().orElseThrow()).isNotEqualTo(old);
        assertThat(earlier.decodeText(stored)).isEqualTo(Node.ORDER);
      }
    }
  }

  @Test
  void build_autoTrainWithoutADatabase_isRefused() {
    assertThatThrownBy(Blobpress.builder().profile("events", ProfileBuilder::autoTrain)::build)
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("dictionaries(dataSource)");
  }

  private Blobpress node(TestDatabase database) {
    return builder(database).build();
  }

  private Blobpress.Builder builder(TestDatabase database) {
    return Node.builder(database.dataSource())
        .dictionaryRefresh(Duration.ofMillis(50))
        .defaults(all -> all.autoTrain(60, Duration.ZERO))
        .listener(
            new BlobpressListener() {
              @Override
              public void onTraining(TrainingResult result) {
                trainedOn.add(Thread.currentThread());
              }
            });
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
