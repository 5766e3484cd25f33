package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.DatabaseException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import javax.sql.DataSource;

/** Where the database would not keep a new value whole, the old one stays and the others go on. */
class RefusedWriteTest extends EventsFixture {
  private Column lax() {
    DataSource pool =
        db.engine().isMySqlFamily()
            ? db.pool(config -> config.setConnectionInitSql("SET sql_mode = ''"))
            : db.dataSource();
    return Column.of(events.press, pool, "events", "payload");
  }

  private void assertOnlyRowTwoFails(Column column, String cause) {
    JobReport report = runFailingRowTwo(column, cause);
    assertThat(report.complete()).isFalse();
    assertThat(report.incompleteReason().orElseThrow()).contains("1 row cannot be written");
  }

  private JobReport runFailingRowTwo(Column column, String cause) {
    Object before = db.query("SELECT payload FROM events WHERE id = 2").get(0);

    JobReport report = column.recompress().run();

    assertThat(keys(report)).containsExactly(Key.of(2));
    assertThat(message(report)).contains(cause).doesNotContain("secret");
    assertThat(report.failures().get(0).error()).hasNoCause();
    assertThat(report.rewritten()).isEqualTo(2);
    assertThat(db.query("SELECT payload FROM events WHERE id = 2").get(0)).isEqualTo(before);
    return report;
  }

  private void createBase64(String type, byte[] second) {
    Profile base64 =
        events.press.profile("events").with(profile -> profile.writeBase64(Format.BLOBPRESS));
    events.create(
        type, 3, id -> new String(base64.encode(id == 2 ? second : new byte[] {'a'}), UTF_8));
  }

  private Column toPlain() {
    return lax().withProfile(events.writing(Format.PLAIN).with(ProfileBuilder::readBase64));
  }

  @DatabaseTest({H2, MARIADB, MYSQL})
  void run_valueLongerThanTheColumn() {
    String type = db.engine() == H2 ? "VARBINARY(65535)" : "BLOB";
    events.create(type, 3, id -> events.press.encode(new byte[id == 2 ? 65_536 : 65_535]));
    assertOnlyRowTwoFails(toPlain(), "widen the column");
  }

  @DatabaseTest(except = SQLITE) // It ignores a declared length.
  void run_spacesThatAVarcharWouldDropInSilence() {
    createBase64("VARCHAR(100)", ("secret" + " ".repeat(200)).getBytes(UTF_8));
    assertOnlyRowTwoFails(toPlain(), "widen the column");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_textThatFitsInCharactersButNotInBytes() {
    createBase64("TEXT", "東".repeat(30_000).getBytes(UTF_8));
    assertOnlyRowTwoFails(toPlain(), "column");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_asciiThatFillsATextColumn_fits() {
    createBase64("TEXT", "a".repeat(65_535).getBytes(UTF_8));
    assertThat(toPlain().recompress().run().rewritten()).isEqualTo(3);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_valueOverThePacketLimit() {
    int limit = ((Number) db.query("SELECT @@max_allowed_packet").get(0)).intValue();
    // Zero bytes are escaped, so just over half the limit is too much.
    events.create(
        "LONGBLOB",
        3,
        id -> events.press.encode(new byte[id == 2 ? limit / 2 + 1 : limit * 2 / 5]));
    assertOnlyRowTwoFails(toPlain(), "max_allowed_packet");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_characterThatTheColumnWouldReplace() {
    createBase64("TEXT CHARACTER SET latin1", "secret 東京".getBytes(UTF_8));
    assertOnlyRowTwoFails(toPlain(), "did not keep the new value");
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_characterThatTheColumnRefuses() {
    createBase64("TEXT CHARACTER SET latin1", "secret 東京".getBytes(UTF_8));
    Column strict = events.column().withProfile(toPlain().profile());
    assertOnlyRowTwoFails(strict, "character set");
  }

  @DatabaseTest
  void run_bytesThatAreNotTextIntoATextColumn() {
    createBase64("$TEXT", new byte[] {'a', (byte) 0xff});
    assertThat(runFailingRowTwo(toPlain(), "utf-8").complete()).isTrue();
  }

  @DatabaseTest
  void run_constraintRefusesTheValue_withoutQuotingIt() {
    createBase64("VARCHAR(100)", "secret".getBytes(UTF_8));
    db.addCheck("events", "payload <> 'secret'");
    assertOnlyRowTwoFails(
        toPlain(),
        switch (db.engine()) {
          case MYSQL -> "sql state hy000";
          case SQLITE -> "refused the new value; check";
          default -> "sql state 23";
        });
  }

  @DatabaseTest({H2, MARIADB, MYSQL})
  void run_fixedWidthColumnPadsTheValue() {
    Column column = events.create("BINARY(200)", 1, id -> "a".repeat(200).getBytes(UTF_8));
    assertThat(message(column.recompress().run())).contains("did not keep the new value");
    assertThat(events.stored(1)).isEqualTo("a".repeat(200).getBytes(UTF_8));
  }

  @DatabaseTest(POSTGRESQL)
  void run_triggerAltersTheValue() {
    Column column = events.create(3);
    db.execute(
        "CREATE FUNCTION clip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.payload = substr(NEW.payload, 1, 9); RETURN NEW; END'");
    db.execute(
        "CREATE TRIGGER clip BEFORE UPDATE ON events FOR EACH ROW WHEN (NEW.id = 2) EXECUTE FUNCTION clip()");
    assertOnlyRowTwoFails(column, "triggers");
  }

  @DatabaseTest(POSTGRESQL)
  void run_keyRepeatedInAChildTable_overwritesNeitherRow() {
    Column column = events.create(3);
    db.execute("CREATE TABLE child () INHERITS (events)");
    db.execute("INSERT INTO child VALUES (2, ?)", (Object) order(99));

    assertThat(message(column.recompress().run())).contains("several rows have this key");
    assertThat(db.query("SELECT payload FROM events WHERE id = 2"))
        .containsExactlyInAnyOrder(order(2), order(99));
  }

  @DatabaseTest({MARIADB, MYSQL})
  void run_tableWithoutRowLocks_isRefusedButCanBeRead() {
    Column column = events.create(3);
    db.execute("ALTER TABLE events ENGINE=MyISAM");

    assertThatThrownBy(column.recompress()::run).hasMessageContaining("ENGINE=InnoDB");
    assertThat(column.recompress().dryRun().run().rewritten()).isEqualTo(3);
  }

  @DatabaseTest
  void run_compressedBytesIntoATextColumn_isRefusedAtOnce() {
    Column column = events.create("$TEXT", 3, Samples::order);
    assertThatIllegalArgumentException()
        .isThrownBy(column.recompress()::run)
        .withMessageContaining("add a binary column");
  }

  @DatabaseTest(POSTGRESQL)
  void run_readOnlyConnection_failsOnceAndNotForEachRow() {
    events.create(3);
    Column column =
        Column.of(events.press, db.pool(config -> config.setReadOnly(true)), "events", "payload");
    assertThatThrownBy(column.recompress()::run)
        .isInstanceOf(DatabaseException.class)
        .hasMessageContaining("read-only");
  }
}
