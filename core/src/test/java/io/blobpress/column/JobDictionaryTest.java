package io.blobpress.column;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.TrainingResult;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.LoggedWarnings;
import io.blobpress.testing.TestDatabase;

/** Jobs on a database that lacks, or loses, the profile's dictionary. */
class JobDictionaryTest extends EventsFixture {
  @DatabaseTest
  void recompress_dictionaryVanishesBetweenPlanAndWrite_everyRowReadsOnAnotherNode() {
    assertThat(events.create(100).train().result().published()).isTrue();
    Column column =
        events.racedBy(
            () -> {
              db.execute("DELETE FROM blobpress_profiles");
              db.execute("DELETE FROM blobpress_dictionaries");
            });

    JobReport report = column.recompress().batchRows(20).run();

    assertThat(report.complete()).isTrue();
    assertThat(report.rewritten()).isEqualTo(100);
    try (Blobpress other = Blobpress.builder().build()) {
      assertThat(Column.of(other, db.dataSource(), "events", "payload").verify().run().failed())
          .isZero();
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void jobs_tableBesideItsTenantsOwnDictionaries_useNoOthers() {
    assertThat(events.create(100).train().result().published()).isTrue();
    db.execute("CREATE SCHEMA b");
    db.execute("CREATE TABLE b.blobpress_dictionaries (LIKE blobpress_dictionaries)");
    db.execute("ALTER TABLE events SET SCHEMA b");
    Column column = Column.of(events.press, db.dataSource(), "b.events", "payload");

    assertThat(column.recompress().run().rewritten()).isEqualTo(100);

    assertThat(db.query("SELECT payload FROM b.events"))
        .allMatch(stored -> events.press.inspect((byte[]) stored).dictionaryId().isEmpty());
    assertThat(column.train().result().explanation()).contains("kept elsewhere");
  }

  @DatabaseTest(Engine.H2)
  void verify_dictionaryOnlyInThisNodesMemory_warns() {
    Column column = events.create(100);
    String id = column.train().result().dictionaryId().orElseThrow();
    column.recompress().run();
    db.execute("DELETE FROM blobpress_profiles");
    db.execute("DELETE FROM blobpress_dictionaries");

    try (LoggedWarnings warnings = LoggedWarnings.collect()) {
      column.verify().run();
      assertThat(warnings.messages()).singleElement().asString().contains(id, "other nodes");
    }
  }

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL, Engine.SQLITE})
  void train_columnOfAnotherDatabase_usesNoRowAndSaysWhy() {
    TestDatabase tenant = db.sibling();
    try (Events theirs = new Events(tenant)) {
      theirs.create(100);

      TrainingResult result =
          Column.of(events.press, tenant.dataSource(), "events", "payload").train().result();

      assertThat(result.published()).isFalse();
      assertThat(result.explanation()).contains("dictionariesInSeparateDatabase()");
      assertThat(events.press.dictionaries().list()).isEmpty();
    }
  }
}
