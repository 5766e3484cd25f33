package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.BlobpressException;
import io.blobpress.CorruptValueException;
import io.blobpress.DatabaseException;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import javax.sql.DataSource;

class ColumnTest extends EventsFixture {
  private Column of(String table, String value, String... key) {
    return Column.of(events.press, db.dataSource(), table, value, key);
  }

  private void assertRefused(String message, String table, String value, String... key) {
    assertThatThrownBy(() -> of(table, value, key))
        .isInstanceOf(DatabaseException.class)
        .satisfies(e -> assertThat(e.getMessage()).containsIgnoringCase(message));
  }

  @DatabaseTest
  void of_unusableNames_sayWhatToDo() {
    db.execute(
        "CREATE TABLE t (a INT NOT NULL, b INT NOT NULL, c INT, f FLOAT, v $BINARY, UNIQUE (a, b), UNIQUE (c), UNIQUE (f))");
    db.execute("INSERT INTO t VALUES (1, 1, NULL, 0.1, NULL)");

    assertRefused("there is no table", "t; DROP TABLE t", "v", "a", "b");
    assertRefused("has no column w; its columns are a, b", "t", "w", "a", "b");
    assertRefused("name a binary, text or JSON column", "t", "c", "a", "b");
    assertRefused("is not unique", "t", "v", "a");
    assertRefused("give the key as (a, b)", "t", "v", "b", "a");
    assertRefused("have NULL in their key", "t", "v", "c");
    if (db.engine() != SQLITE) { // Its floating-point keys are bound exactly, and can be walked.
      assertRefused("cannot be walked", "t", "v", "f");
    }
    assertThat(of("t", "v", "a", "b").verify().run().rows()).isEqualTo(1);
  }

  @DatabaseTest
  void of_noKeyAndNoPrimaryKey_asksForOneUnlessOnlySampling() {
    db.execute("CREATE TABLE t (a INT, v $BINARY)");
    assertRefused("has no primary key", "t", "v");
    Column column = Column.forSampling(events.press, db.dataSource(), "t", "v");

    assertThat(column.hasKey()).isFalse();
    assertThatThrownBy(column::verify)
        .isInstanceOf(DatabaseException.class)
        .hasMessageContaining("has no primary key");
    assertThatThrownBy(column::recompress).hasMessageContaining("has no primary key");
  }

  @DatabaseTest(POSTGRESQL)
  void of_indexesThatDoNotMakeTheKeyUnique_areNotTrusted() {
    db.execute("CREATE TABLE t (a int, b int, c int, d int, v bytea)");
    db.execute("INSERT INTO t VALUES (1, 1, 1, 1), (1, 2, 1, 2)");
    db.execute("CREATE UNIQUE INDEX ON t (a) WHERE b = 1");
    db.execute("CREATE UNIQUE INDEX ON t (a, abs(b))");
    db.execute("CREATE UNIQUE INDEX ON t (d) INCLUDE (b)");
    assertThatIllegalStateException()
        .isThrownBy(() -> db.execute("CREATE UNIQUE INDEX CONCURRENTLY ON t (c)"));

    assertRefused("is not unique", "t", "v", "a");
    assertRefused("is not unique", "t", "v", "c");
    assertThat(of("t", "v", "d").verify().run().rows()).isEqualTo(2);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void of_enumKey_isRefusedBecauseRowsWouldBeMissed() {
    db.execute("CREATE TABLE t (k ENUM('z', 'a') PRIMARY KEY, v BLOB)");
    assertRefused("cannot be walked", "t", "v");
  }

  @DatabaseTest
  void recompress_reservedAndHostileNames_work() {
    String table = db.engine().quote("Order; --");
    db.execute(
        "CREATE TABLE %s (%s INT PRIMARY KEY, %s $BINARY)"
            .formatted(table, db.engine().quote("select"), db.engine().quote("a\"`'%s b")));
    db.execute("INSERT INTO " + table + " VALUES (1, ?)", (Object) order(1));

    Column column = of("order; --", "A\"`'%s b");

    assertThat(column.profile().name()).isEqualTo("order; --");
    assertThat(column.recompress().run().rewritten()).isEqualTo(1);
    assertThat(column.sample().values()).hasSize(1);
  }

  @DatabaseTest({H2, POSTGRESQL})
  void of_qualifiedTable_takesTheProfileOfItsBareName() {
    db.execute("CREATE SCHEMA audit");
    db.execute("CREATE TABLE audit.log (id INT PRIMARY KEY, v $BINARY)");
    assertThat(of("audit.Log", "v").profile().name()).isEqualTo("Log");
  }

  @DatabaseTest(except = {MYSQL, SQLITE}) // They have no UUID type.
  void parseKey_textThatFitsNoKey_isRefused() {
    db.execute("CREATE TABLE t (a INT, b UUID, v $BINARY, PRIMARY KEY (a, b))");
    Column column = of("t", "v");
    UUID id = new UUID(0xabcdef, 7);

    assertThat(column.parseKey("5," + id.toString().toUpperCase(Locale.ROOT)))
        .isEqualTo(Key.of(5, id));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> column.parseKey("five"))
        .withMessageContaining("takes a number");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> column.parseKey("5,x"))
        .withMessageContaining("takes a UUID");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> column.parseKey("1,2,3"))
        .withMessageContaining("one value for each");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> column.verify().only(Key.of(5)))
        .withMessageContaining("one value for each");
  }

  @DatabaseTest
  void verify_badRows_areReportedByKeyOnAReadOnlyPoolOfOne() {
    events.create(150);
    events.store(7, events.cut(7));
    events.store(120, Arrays.copyOf(events.press.encode(order(120)), 40));
    DataSource readOnly =
        db.pool(
            config -> {
              config.setReadOnly(true);
              config.setMaximumPoolSize(1);
            });

    JobReport report = Column.of(events.press, readOnly, "events", "payload").verify().run();

    assertThat(keys(report)).containsExactly(Key.of(7), Key.of(120));
    assertThat(report.failures().get(0).error()).isInstanceOf(CorruptValueException.class);
    assertThat(message(report)).startsWith("events.payload, key 7: ");
    assertThat(report.skipped()).isEqualTo(148);
    assertThat(report.complete()).isTrue();
  }

  @DatabaseTest(H2)
  void verify_manyBadRows_keepsAHundredAndTellsOfAll() {
    Column column =
        events
            .create(250)
            .withProfile(events.press.profile("events").with(profile -> profile.read()));
    List<RowFailure> seen = new ArrayList<>();

    JobReport report = column.verify().onFailure(seen::add).run();

    assertThat(report.failed()).isEqualTo(250);
    assertThat(report.failures()).isEqualTo(seen.subList(0, 100));
    assertThat(seen).hasSize(250);
  }

  @DatabaseTest
  void scan_givesOriginalsAndTellsNullFromEmptyAndAbsent() {
    Column column = events.create(4);
    events.store(1, events.writing(Format.GZIP).encode(order(1)));
    events.store(2, null);
    events.store(3, new byte[0]);
    List<byte[]> values = new ArrayList<>();

    column.scan((key, original) -> values.add(original)).run();
    column.scan((key, original) -> values.add(original)).only(column.parseKey("1")).run();

    assertThat(values).containsExactly(order(1), null, new byte[0], order(4), order(1));
    assertThat(column.verify().only(Key.of(9)).run().rows()).isZero();
  }

  @DatabaseTest(H2)
  void scan_actionFails_endsWithItsException() {
    BlobpressException own = new BlobpressException("the export's own", null);
    Scan scan =
        events
            .create(3)
            .scan(
                (key, original) -> {
                  throw own;
                });
    assertThatThrownBy(scan::run).isSameAs(own);
  }
}
