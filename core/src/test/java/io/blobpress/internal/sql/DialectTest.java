package io.blobpress.internal.sql;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.H2_POSTGRESQL_MODE;
import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static io.blobpress.testing.Engine.SQLITE;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.TestDatabase;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** What each method of {@link Dialect} promises, on every engine. Start here with a new one. */
class DialectTest {
  private static final int ROWS = 300;

  private TestDatabase db;
  private Connection connection;
  private Dialect dialect;
  private Table table;
  private TableColumn id;
  private TableColumn body;

  @BeforeEach
  void createTable(TestDatabase database) throws SQLException {
    db = database;
    db.execute(
        "CREATE TABLE items (id INT PRIMARY KEY, code VARCHAR(20) UNIQUE, body $BINARY,"
            + " n INT DEFAULT 1 NOT NULL)");
    db.execute(
        "INSERT INTO items (id, code, body) VALUES (1, 'one', ?)",
        (Object) new byte[] {9, 0, -1, 7});
    connection = db.dataSource().getConnection();
    dialect = Dialect.of(connection);
    table = Table.resolve(connection, "items");
    id = table.column("id");
    body = table.column("body");
  }

  @AfterEach
  void closeConnection() throws SQLException {
    connection.close();
  }

  @DatabaseTest
  void of_findsTheEngineAndItsDriver() throws SQLException {
    assertThat(dialect.folder()).isEqualTo(db.engine().scriptFolder());
    assertThat(Dialect.physical(connection).getClass().getName()).doesNotContain("hikari");
  }

  @DatabaseTest
  void quote_keepsAnyName() throws SQLException {
    String name = "a \"b\" `c`; --";
    Sql.update(connection, "CREATE TABLE " + dialect.quote(name) + " (id INT)");

    assertThat(Table.resolve(connection, name).name()).isEqualTo(name);
  }

  @DatabaseTest
  void currentSchema_holdsNewTables() throws SQLException {
    assertThat(dialect.currentSchema(connection)).isEqualTo(table.schema());
    assertThat(dialect.isEmptySchema(connection, table.schema())).isFalse();
    db.execute("DROP TABLE items");
    assertThat(dialect.isEmptySchema(connection, table.schema())).isTrue();
  }

  @DatabaseTest
  void librarySchema_isSearchedLast() throws SQLException {
    LibraryTables library = new LibraryTables(null);
    assertThat(library.fellBack(table, LibraryTables.Scope.of(connection, "items"))).isFalse();
    assertThat(library.find(connection, "shared")).isEmpty();
    if (dialect.librarySchema().isPresent()) {
      db.execute("CREATE SCHEMA blobpress");
      db.execute("CREATE TABLE blobpress.shared (id INT)");
      db.execute("CREATE TABLE blobpress.items (id INT)");

      Table shared = library.require(connection, "shared");
      assertThat(library.fellBack(shared, LibraryTables.Scope.of(connection, "shared"))).isTrue();
      assertThat(library.require(connection, "items")).isEqualTo(table);
      assertThat(LibraryTables.isInSeveralSchemas(connection, "items")).isTrue();
    }
  }

  @DatabaseTest
  void serverAndScope_tellDatabasesApart() throws SQLException {
    SqlFunction<Connection, List<Object>> place =
        on -> Arrays.asList(dialect.server(on), dialect.currentSchema(on));
    SqlFunction<Connection, LibraryTables.Scope> scope = on -> dialect.scope(on, "items");
    DataSource other = db.sibling().dataSource();

    assertThat(place.apply(connection))
        .isEqualTo(Transaction.run(db.dataSource(), place))
        .isNotEqualTo(Transaction.run(other, place));
    assertThat(scope.apply(connection))
        .isEqualTo(Transaction.run(db.dataSource(), scope))
        .isNotEqualTo(Transaction.run(other, scope));
  }

  @DatabaseTest
  void catalog_ofAnOrdinaryTable() throws SQLException {
    TableColumn code = table.column("code");

    assertThat(table.uniqueIndexes(connection))
        .containsExactly(List.of(id.name()), List.of(code.name()));
    assertThat(table.primaryKey(connection)).containsExactly(id.name());
    assertThat(table.uniqueValueWarning(connection, code)).isPresent();
    assertThat(table.uniqueValueWarning(connection, body)).isEmpty();
    assertThat(code.capacity()).isGreaterThanOrEqualTo(20);
    assertThat(body.capacity()).isGreaterThan(1 << 24);
    assertThat(dialect.requiredColumns(connection, table)).isSubsetOf(id.name());
    assertThat(dialect.columnsSetOnUpdate(connection, table)).isEmpty();
    assertThat(dialect.columnsWithoutOrder(connection, table)).isEmpty();
    assertThat(dialect.position(connection, table, id).map(DynamicKey.class::cast).isPresent())
        .isEqualTo(db.engine() == SQLITE);
    assertThat(dialect.rowSecurity(connection, table)).isEmpty();
    assertThat(dialect.replicationWarnings(connection, table)).isEmpty();
    assertThat(dialect.lockless(connection, table, body)).isEmpty();

    db.execute("CREATE TABLE strict_items (owner_id INT NOT NULL)");
    assertThat(dialect.requiredColumns(connection, Table.resolve(connection, "strict_items")))
        .hasSize(1);
  }

  @DatabaseTest({H2, H2_POSTGRESQL_MODE, MARIADB, MYSQL})
  void columnsSetOnUpdate_namesThem() throws SQLException {
    db.execute("ALTER TABLE items ADD changed TIMESTAMP NULL ON UPDATE CURRENT_TIMESTAMP");

    assertThat(dialect.columnsSetOnUpdate(connection, table))
        .singleElement()
        .asString()
        .isEqualToIgnoringCase("changed");
  }

  @DatabaseTest
  void isBeingRestored_onlyWhileATableLacksItsKey() throws SQLException {
    db.execute("CREATE TABLE half_done (id INT)");

    assertThat(dialect.isBeingRestored(connection, table.sql())).isFalse();
    assertThat(dialect.isBeingRestored(connection, "half_done"))
        .isEqualTo(db.engine() == POSTGRESQL);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void lockless_engineWithoutTransactions_hasAFingerprintAndARemedy() throws SQLException {
    db.execute("ALTER TABLE items ENGINE=MyISAM");
    Dialect.Lockless lockless = dialect.lockless(connection, table, body).orElseThrow();
    String before = select(lockless.fingerprint());
    db.execute("UPDATE items SET body = 'other'");

    assertThat(dialect.failsSilently()).isTrue();
    assertThat(select(lockless.fingerprint())).isNotEqualTo(before);
    db.execute(lockless.remedy());
    assertThat(dialect.lockless(connection, table, body)).isEmpty();
  }

  @DatabaseTest
  void estimates_areNearTheTruth() throws SQLException {
    Transaction.run(
        connection,
        on -> {
          for (int i = 2; i <= ROWS; i++) {
            Sql.update(on, "INSERT INTO items (id) VALUES (?)", i);
          }
          return on;
        });
    Condition third = Condition.of("id <= ?", ROWS / 3);

    assertThat(dialect.estimateRows(connection, table, third)).isBetween(ROWS / 6L, ROWS * 2L);
    dialect
        .rowsInRange(connection, table, third)
        .ifPresent(rows -> assertThat(rows).isBetween(ROWS / 6L, ROWS / 2L));
    assertThat(dialect.bytesOnDisk(connection, table)).matches(bytes -> bytes == 0 || bytes > ROWS);
    Optional<Dialect.PageSample> pages = dialect.pageSample(connection, table, 1000);
    if (pages.isPresent()) {
      String all =
          "SELECT id FROM items t" + pages.get().clause() + " ORDER BY " + pages.get().shuffle();
      assertThat(Sql.texts(connection, all)).hasSize(ROWS);
    }
  }

  @DatabaseTest
  void expressions_measureAndCutAValue() throws SQLException {
    String start = "SELECT " + dialect.prefix(body, 3) + " FROM items";

    assertThat(select(dialect.octetLength(body))).isEqualTo("4");
    assertThat(Long.parseLong(select(dialect.sizeOnDisk(body)))).isBetween(4L, 8L);
    assertThat(select(dialect.asText(id))).isEqualTo("1");
    assertThat(Sql.list(connection, start, row -> row.getBytes(1)).get(0))
        .containsExactly(9, 0, -1);
    assertThat(dialect.sizeInStatement(new byte[10])).isBetween(10L, 20L);
    assertThat(dialect.maxStatementSize(connection)).isGreaterThan(1 << 20);
  }

  @DatabaseTest
  void parameter_takesTextForJson() throws SQLException {
    db.execute("ALTER TABLE items ADD doc JSON");
    TableColumn doc = Table.resolve(connection, "items").column("doc");
    Sql.update(
        connection, "UPDATE items SET doc = " + dialect.parameter(doc), new Sql.Untyped("[\"é\"]"));

    assertThat(select(dialect.octetLength(doc))).isEqualTo("6");
  }

  @DatabaseTest
  void timeParameter_comesBackToTheMicrosecond() throws SQLException {
    db.createLibraryTables();
    Instant time = Instant.parse("2025-10-26T00:30:00.123456Z");
    Sql.update(
        connection,
        "INSERT INTO blobpress_streams (name, id, original_size, stored_size, chunk_size, checksum,"
            + " written_at) VALUES ('a', 'b', 0, 0, 1, 0, ?)",
        dialect.timeParameter(time));

    assertThat(
            Sql.list(
                connection,
                "SELECT written_at FROM blobpress_streams",
                row -> dialect.getTime(row, 1)))
        .containsExactly(time);
  }

  @DatabaseTest
  void keyOrder_givesTheFirstAndLastRows() throws SQLException {
    db.execute("INSERT INTO items (id, code) VALUES (2, 'b'), (3, 'a'), (4, 'c')");
    KeyOrder order = dialect.keyOrder(connection, table.sql(), List.of(table.column("code"), id));
    String select = order.select() + "id FROM items t";
    Condition later =
        Condition.of(dialect.seeksByRowValue() ? "(code, id) > ('a', 3)" : "code > 'a'");

    assertThat(Sql.texts(connection, select + order.first(2, later))).containsExactly("2", "4");
    assertThat(Sql.texts(connection, select + order.last(2, later))).containsExactly("1", "4");
  }

  @DatabaseTest
  void position_ofATimestamp_findsItsRowAgain() throws SQLException {
    db.execute("CREATE TABLE log (made TIMESTAMP(3) NOT NULL PRIMARY KEY)");
    db.execute("INSERT INTO log VALUES ('2025-01-01 10:00:00.5'), ('2025-01-01 10:00:01')");
    Table log = Table.resolve(connection, "log");
    KeyPosition position = dialect.position(connection, log, log.column("made")).orElseThrow();
    String first =
        Sql.texts(connection, "SELECT " + position.sql() + " FROM log ORDER BY log.made").get(0);

    assertThat(position.compare("<", first).count(connection, "log")).isZero();
    assertThat(position.compare("=", first).count(connection, "log")).isOne();
    assertThat(position.compare(">", first).count(connection, "log")).isOne();
  }

  @DatabaseTest
  void upsert_writesItsOwnRowOnly() throws SQLException {
    Dialect.Upsert upsert = dialect.upsert(table.sql(), id, table.column("code"));
    write(upsert, upsert.replacing(), 1, "uno");
    write(upsert, upsert.replacing(), 2, "two");
    write(upsert, upsert.keeping(), 3, "three");
    assertIgnoredOrDuplicate(() -> write(upsert, upsert.keeping(), 2, "ignored"));
    assertIgnoredOrDuplicate(
        () ->
            Sql.update(
                connection, "INSERT INTO items (id) VALUES (3)" + dialect.keepOnConflict("id")));
    SQLException taken = failure(() -> write(upsert, upsert.replacing(), 4, "two"));

    assertThat(dialect.metAnotherRow(taken)).isEqualTo(upsert.checksKey());
    assertThat(db.query("SELECT code FROM items ORDER BY id"))
        .containsExactly("uno", "two", "three");
  }

  @DatabaseTest
  void lockForWriting_shutsOutOthersOnlyWhereThereIsOneWriter() throws SQLException {
    connection.setAutoCommit(false);
    dialect.lockForWriting(connection, table.sql());
    dialect.lockForWriting(connection, "missing");

    try (Connection other = db.dataSource().getConnection()) {
      SqlFunction<Connection, Integer> write = on -> Sql.update(on, "UPDATE items SET n = 2");
      if (dialect.hasOneWriter()) {
        SQLException e = failure(() -> Transaction.runWaiting(other, Duration.ZERO, write));
        assertThat(dialect.isLockTimeout(e)).isTrue();
        connection.rollback();
      }
      assertThat(Transaction.runWaiting(other, Duration.ZERO, write)).isOne();
    }
  }

  @DatabaseTest
  void startsWith_takesWildcardsAsTheyAre() throws SQLException {
    db.execute("INSERT INTO items (id, code) VALUES (2, '%_!*?[a]x')");

    for (String prefix : List.of("%", "%_!*?[", "%_!*?[a]x", "o")) {
      assertThat(dialect.startsWith("code", prefix).count(connection, "items")).isOne();
    }
    assertThat(dialect.startsWith("code", "*").count(connection, "items")).isZero();
  }

  @DatabaseTest
  void failures_areToldApart() throws SQLException {
    db.addCheck("items", "n > 0");
    SQLException refused = failure(() -> Sql.update(connection, "UPDATE items SET n = 0"));
    connection.setAutoCommit(false);
    SQLException duplicate =
        failure(() -> Sql.update(connection, dialect.insert("items", id, body), 1, new byte[1]));
    boolean aborted = catchThrowableOfType(SQLException.class, () -> select("id")) != null;

    assertThat(dialect.isRefusedRow(refused)).isTrue();
    assertThat(dialect.isConflict(refused) || dialect.isLockTimeout(refused)).isFalse();
    assertThat(dialect.isConflict(duplicate)).isTrue();
    assertThat(dialect.failureAbortsTransaction()).isEqualTo(aborted);
    assertThat(dialect.isDuplicate(duplicate)).isEqualTo(!aborted);
  }

  @DatabaseTest(except = SQLITE) // It has no row locks.
  void lockRows_rowOfAnotherTransaction_isSkippedOrTimesOut() throws SQLException {
    connection.setAutoCommit(false);
    assertThat(Sql.exists(connection, "SELECT id FROM items" + dialect.forUpdate())).isTrue();

    assertThat(lock(Dialect.Locked.SKIP)).isEmpty();
    assertThat(dialect.isLockTimeout(failure(() -> lock(Dialect.Locked.FAIL)))).isTrue();
    assertThat(dialect.isLockTimeout(failure(() -> lock(Dialect.Locked.WAIT_A_SECOND)))).isTrue();
    connection.rollback();
    assertThat(lock(Dialect.Locked.FAIL)).containsExactly("1");
  }

  @DatabaseTest(except = SQLITE) // It has one writer at a time.
  void beginWriting_seesNewRowsAndLeavesTheSessionAsItWas() throws SQLException {
    connection.setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
    try (Transaction transaction = Transaction.begin(connection)) {
      dialect.commitDurably(connection);
      assertThat(select("code")).isEqualTo("one");
      db.execute("UPDATE items SET code = 'new'");
      assertThat(select("code")).isEqualTo("new");
      transaction.commit();
    }

    assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_SERIALIZABLE);
    assertThat(connection.getAutoCommit()).isTrue();
  }

  @DatabaseTest(except = SQLITE) // No query sees past its snapshot.
  void beyondSnapshot_seesANewRowAtTheDefaultIsolation() throws SQLException {
    connection.setAutoCommit(false);
    select("id");
    db.execute("INSERT INTO items (id) VALUES (2)");

    assertThat(Sql.texts(connection, "SELECT id FROM items" + dialect.beyondSnapshot().orElse("")))
        .hasSize(2);
  }

  private List<String> lock(Dialect.Locked locked) throws SQLException {
    return Transaction.run(
        db.dataSource(),
        other -> {
          dialect.beginLocking(other);
          String sql = "SELECT id FROM items" + dialect.lockRows(locked);
          return dialect.limitingWait(other, locked, on -> Sql.texts(on, sql));
        });
  }

  private void write(Dialect.Upsert upsert, String sql, int key, String code) throws SQLException {
    Sql.update(
        connection, sql, Arrays.copyOf(new Object[] {key, code, key}, upsert.checksKey() ? 3 : 2));
  }

  private String select(String expression) throws SQLException {
    return Sql.texts(connection, "SELECT " + expression + " FROM items").get(0);
  }

  private void assertIgnoredOrDuplicate(ThrowingCallable statement) {
    SQLException e = catchThrowableOfType(SQLException.class, statement);
    assertThat(e == null || dialect.isDuplicate(e)).as(String.valueOf(e)).isTrue();
  }

  private static SQLException failure(ThrowingCallable statement) {
    return requireNonNull(catchThrowableOfType(SQLException.class, statement), "it did not fail");
  }
}
