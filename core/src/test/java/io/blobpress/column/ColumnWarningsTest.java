package io.blobpress.column;

import static io.blobpress.testing.Engine.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.testing.DatabaseTest;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;

class ColumnWarningsTest extends EventsFixture {
  private static List<String> loggedBy(Runnable work) {
    List<String> messages = new ArrayList<>();
    Logger log = Logger.getLogger("io.blobpress");
    log.setFilter(record -> !messages.add(record.getMessage()));
    try {
      work.run();
    } finally {
      log.setFilter(null);
    }
    return messages;
  }

  private List<String> warningsOfARun() {
    return loggedBy(events.column().recompress()::run);
  }

  @DatabaseTest
  void trainAndRecompress_uniqueIndexOnTheColumn_warnOnce() {
    events.create(db.engine() == POSTGRESQL ? "bytea" : "VARBINARY(3000)", 3, Events::order);
    assertThat(warningsOfARun()).isEmpty();
    db.execute("CREATE UNIQUE INDEX one_each ON events (payload)");
    Column column = events.column();

    assertThat(loggedBy(column::train)).singleElement().asString().contains("unique index");
    assertThat(loggedBy(column.recompress()::run)).isEmpty();
    assertThat(warningsOfARun()).singleElement().asString().containsIgnoringCase("one_each");
  }

  @DatabaseTest(POSTGRESQL)
  void trainAndRecompress_publicationWithoutTheDictionaries_warn() {
    events.create(3);
    db.execute("CREATE PUBLICATION everything FOR ALL TABLES");
    assertThat(warningsOfARun()).isEmpty();
    db.execute("CREATE PUBLICATION shop FOR TABLE events");

    assertThat(loggedBy(events.column()::train)).isEqualTo(warningsOfARun()).hasSize(1);
    db.execute(warningsOfARun().get(0).replaceFirst(".*(ALTER PUBLICATION)", "$1"));
    assertThat(warningsOfARun()).isEmpty();
  }

  @DatabaseTest(POSTGRESQL)
  void recompress_publishedPartitionAndDictionariesInAnotherSchema_warns() {
    db.execute("CREATE TABLE events (id int PRIMARY KEY, payload bytea) PARTITION BY RANGE (id)");
    db.execute("CREATE TABLE part PARTITION OF events DEFAULT");
    db.execute("CREATE PUBLICATION shop FOR TABLE events");
    db.execute("CREATE SCHEMA elsewhere");
    db.execute("ALTER TABLE blobpress_dictionaries SET SCHEMA elsewhere");
    db.execute("ALTER TABLE blobpress_profiles SET SCHEMA elsewhere");
    db.execute("ALTER TABLE blobpress_models SET SCHEMA elsewhere");

    assertThat(warningsOfARun())
        .singleElement()
        .asString()
        .contains(
            "publication shop", "elsewhere.blobpress_dictionaries", "elsewhere.blobpress_models");
  }
}
