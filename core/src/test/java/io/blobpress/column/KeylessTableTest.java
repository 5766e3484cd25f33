package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import java.util.List;

class KeylessTableTest extends EventsFixture {
  private Column of(String table) {
    return Column.forSampling(events.press, db.dataSource(), table, "payload");
  }

  @DatabaseTest
  void sampleAndTrain_smallTableOrView_takeEveryRow() {
    db.execute("CREATE TABLE events (payload $BINARY)");
    assertThat(of("events").sample().estimatedRows()).isZero();
    events.insert("INSERT INTO events VALUES (?)", 300, id -> new Object[] {order(id)});
    db.execute("INSERT INTO events VALUES (NULL), (?)", (Object) events.cut(1));
    db.execute("CREATE VIEW recent AS SELECT payload FROM events");

    for (String table : List.of("events", "recent")) {
      ColumnSample sample = of(table).sample();
      assertThat(sample.values()).hasSize(301).contains(order(1), order(300));
      assertThat(sample.estimatedRows()).isEqualTo(302);
    }
    ColumnTraining training = of("events").train();
    assertThat(training.result().published()).isTrue();
    assertThat(training.unreadableRows()).isEqualTo(1);
    assertThat(training.firstFailure().orElseThrow().error().getMessage())
        .startsWithIgnoringCase("events.payload: ");
  }

  @DatabaseTest
  void sample_moreRowsThanItTakes_drawsFromEndToEnd() {
    db.execute("CREATE TABLE n (i INT)");
    events.insert("INSERT INTO n VALUES (?)", 200, id -> new Object[] {id});
    db.execute("CREATE TABLE events (payload VARCHAR(10))");
    db.execute("INSERT INTO events SELECT CONCAT('r', a.i) FROM n a, n b ORDER BY a.i");

    ColumnSample sample = of("events").sample();

    assertThat(sample.estimatedRows()).isEqualTo(40_000);
    assertThat(sample.values().size()).isBetween(17_000, 20_000);
    assertThat(sample.values().stream().map(value -> new String(value, UTF_8)).distinct())
        .hasSize(200);
  }
}
