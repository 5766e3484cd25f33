package io.blobpress.column;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.TrainingResult;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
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

  @DatabaseTest({Engine.POSTGRESQL, Engine.MARIADB})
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
