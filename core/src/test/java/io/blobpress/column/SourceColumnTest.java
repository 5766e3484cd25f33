package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Profile;
import io.blobpress.format.Format;
import io.blobpress.internal.sql.Sql;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import java.util.ArrayList;
import java.util.List;

class SourceColumnTest extends EventsFixture {
  private Column create(String type) {
    db.execute("CREATE TABLE events (id BIGINT PRIMARY KEY, body " + type + ", payload $BINARY)");
    String marker = type.equals("JSON") && db.engine() == H2 ? "? FORMAT JSON" : "?";
    events.insert(
        "INSERT INTO events (id, body) VALUES (?, " + marker + ")",
        20,
        id -> new Object[] {id, new Sql.Untyped(id == 20 ? null : Samples.order(id))});
    return events.column();
  }

  @DatabaseTest(H2)
  void source_inAFormatThatIsNotRead_isNamedInTheError() {
    Column column = create("$TEXT");

    JobReport report =
        column.withProfile(column.profile().with(p -> p.read())).recompress().source("body").run();

    assertThat(message(report)).contains("in the source column body", "read(format.plain)");
  }

  private List<Object> bodies() {
    List<Object> bodies = new ArrayList<>();
    Column.of(events.press, db.dataSource(), "events", "body")
        .scan((key, original) -> bodies.add(original == null ? null : new String(original, UTF_8)))
        .run();
    return bodies;
  }

  private void assertFillsAndGoesBack(String type) {
    Column column = create(type);
    List<Object> bodies = bodies();

    JobReport report = column.recompress().source("body").run();
    assertThat(report.failures()).isEmpty();
    assertThat(report.rewritten()).isEqualTo(19);
    assertThat(new String(events.unsealed(5), UTF_8))
        .isEqualTo(bodies.get(4))
        .contains("orderNumber");
    assertThat(events.stored(20)).isNull();
    assertThat(column.recompress().source("body").run().skipped()).isEqualTo(20);

    db.execute("UPDATE events SET body = NULL");
    Column back =
        Column.of(events.press, db.dataSource(), "events", "body")
            .withProfile(events.writing(Format.PLAIN));
    assertThat(back.recompress().source("payload").run().rewritten()).isEqualTo(19);
    assertThat(bodies()).isEqualTo(bodies);
    db.execute("DROP TABLE events");
  }

  @DatabaseTest
  void source_text() {
    assertFillsAndGoesBack("$TEXT");
  }

  @DatabaseTest({H2, POSTGRESQL, MARIADB, MYSQL, SQLITE})
  void source_json() {
    assertFillsAndGoesBack("JSON");
  }

  @DatabaseTest(POSTGRESQL)
  void source_jsonb() {
    assertFillsAndGoesBack("jsonb");
  }

  @DatabaseTest(POSTGRESQL)
  void source_jsonbThatTheApplicationWroteToBoth_agreesDespiteItsSpacing() {
    Column column = create("jsonb");
    events.store(3, events.press.encode(order(3)));
    events.store(4, events.press.encode(order(5)));

    assertThat(keys(column.recompress().source("body").run())).containsExactly(Key.of(4));
    assertThat(events.unsealed(3)).isEqualTo(order(3));
  }

  @DatabaseTest
  void source_valueThatDiffers_isKeptAndReportedUnlessOverwriting() {
    Column column = create("$TEXT");
    events.store(3, order(3));
    events.store(4, events.press.encode(order(99)));
    events.store(5, events.cut(5));
    events.store(20, events.press.encode(order(20)));

    JobReport careful = column.recompress().source("body").run();
    assertThat(keys(careful)).containsExactly(Key.of(4), Key.of(5), Key.of(20));
    assertThat(message(careful)).contains("differs from that in body", "overwrite");
    assertThat(events.unsealed(3)).isEqualTo(order(3));
    assertThat(events.unsealed(4)).isEqualTo(order(99));

    assertThat(column.recompress().source("body").overwrite().run().rewritten()).isEqualTo(3);
    assertThat(events.unsealed(4)).isEqualTo(order(4));
    assertThat(events.unsealed(5)).isEqualTo(order(5));
    assertThat(events.stored(20)).isNull();
  }

  @DatabaseTest
  void source_nullBesideAValue_isKeptUnlessOverwriteMayEraseAndIsCounted() {
    Column column = create("$TEXT");
    events.store(4, events.press.encode(order(99)));
    events.store(20, events.press.encode(order(20)));

    assertThat(message(column.recompress().source("body").only(Key.of(20)).run()))
        .contains("body is null", "only copy")
        .doesNotContain("overwrite");
    JobReport dry = column.recompress().source("body").overwrite().dryRun().run();
    assertThat(List.of(dry.rewritten(), dry.replaced(), dry.erased())).containsExactly(20L, 1L, 1L);

    JobReport safe = column.recompress().source("body").overwrite().neverErase().run();
    assertThat(List.of(safe.rewritten(), safe.replaced(), safe.erased()))
        .containsExactly(19L, 1L, 0L);
    assertThat(keys(safe)).containsExactly(Key.of(20));
    assertThat(events.unsealed(20)).isEqualTo(order(20));

    assertThat(column.recompress().source("body").overwrite().run().erased()).isEqualTo(1);
  }

  @DatabaseTest
  void source_rowLeftUnfilledBehindTheWalk_isCountedAndNotComplete() {
    Column column = create("$TEXT");
    assertThat(column.recompress().source("body").dryRun().run().unfilled()).hasValue(19);
    assertThat(column.recompress().source("body").upTo(Key.of(5)).run().unfilled()).hasValue(0);

    for (Recompression job : List.of(column.recompress().dryRun(), column.recompress())) {
      events.store(1, order(1));
      JobReport report =
          job.source("body")
              .onProgress(sofar -> db.execute("UPDATE events SET payload = NULL WHERE id = 1"))
              .run();

      assertThat(report.failed()).isZero();
      assertThat(report.complete()).isFalse();
      assertThat(report.incompleteReason().orElseThrow()).startsWith("1 row ");
    }
    JobReport again = column.recompress().source("body").run();
    assertThat(again.complete()).isTrue();
    assertThat(again.unfilled()).hasValue(0);
  }

  @DatabaseTest
  void source_changedMeanwhile_evenInCaseOnly_fillsFromTheNewText() {
    create("$TEXT");
    Column raced =
        events.racedBy(
            () -> db.execute("UPDATE events SET body = REPLACE(body, 'EUR', 'eur') WHERE id = 2"));

    raced.recompress().source("body").run();

    assertThat(new String(events.unsealed(2), UTF_8))
        .isEqualTo(Samples.order(2).replace("EUR", "eur"));
  }

  @DatabaseTest
  void source_targetWrittenMeanwhile_isNotOverwritten() {
    create("$TEXT");
    Column raced = events.racedBy(() -> events.store(2, events.press.encode(order(99))));

    assertThat(keys(raced.recompress().source("body").run())).containsExactly(Key.of(2));
    assertThat(events.unsealed(2)).isEqualTo(order(99));
  }

  @DatabaseTest(H2)
  void source_textWhileTheProfileNamesAnotherCharset_readsTheSame() {
    Profile utf16 = events.press.profile("events").with(profile -> profile.charset(UTF_16LE));
    create("$TEXT").withProfile(utf16).recompress().source("body").run();
    assertThat(utf16.decodeText(events.stored(7))).isEqualTo(Samples.order(7));
  }
}
