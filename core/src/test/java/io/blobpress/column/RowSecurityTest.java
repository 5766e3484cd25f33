package io.blobpress.column;

import static io.blobpress.column.Events.order;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.DatabaseException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.OrdinaryUser;
import io.blobpress.testing.Samples;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;

/** Forty rows of four tenants, and a job whose user is subject to the table's policies. */
class RowSecurityTest extends EventsFixture {
  private OrdinaryUser user;
  private DataSource pool;

  @AfterEach
  void dropUser() {
    user.close();
  }

  private Column create(String... policies) {
    return createAs("", List.of(), policies);
  }

  private Column createAs(String partitioning, List<String> partitions, String... policies) {
    db.execute(
        "CREATE TABLE events (id int PRIMARY KEY, tenant int, body text, payload bytea)"
            + partitioning);
    partitions.forEach(db::execute);
    db.execute("CREATE INDEX ON events (tenant)");
    events.insert(
        "INSERT INTO events VALUES (?, ?, ?)",
        40,
        id -> new Object[] {id, id % 4, Samples.order(id)});
    db.execute("ALTER TABLE events ENABLE ROW LEVEL SECURITY");
    for (int i = 0; i < policies.length; i++) {
      db.execute("CREATE POLICY p" + i + " ON events " + policies[i]);
    }
    user = OrdinaryUser.create(db);
    pool = db.pool(config -> config.setJdbcUrl(user.url()));
    return Column.of(events.press, pool, "events", "payload");
  }

  private static List<JobReport> everyJob(Column column) {
    return List.of(
        column.recompress().source("body").dryRun().run(),
        column.recompress().source("body").run(),
        column.recompress().run(),
        column.recompress().workers(3).run(),
        JobReport.merge(
            column.split(3).stream()
                .collect(toMap(range -> range, range -> column.verify().range(range).run()))),
        column.verify().run(),
        column.scan((key, original) -> {}).run());
  }

  private static void assertIncomplete(JobReport report, String... reason) {
    assertThat(report.complete()).isFalse();
    assertThat(report.incompleteReason().orElseThrow()).contains(reason);
  }

  private static void assertComplete(Column column) {
    assertThat(everyJob(column))
        .allSatisfy(report -> assertThat(report.incompleteReason()).isEmpty())
        .allMatch(report -> report.complete() && report.rows() == 40 && report.failed() == 0);
  }

  @DatabaseTest(POSTGRESQL)
  void run_policyHidesRows_isNotCompleteAndCountsThem() {
    List<JobReport> reports = everyJob(create("USING (tenant = 1)"));

    assertThat(reports)
        .allSatisfy(report -> assertIncomplete(report, "row-level security hides 30 of the 40"));
    assertThat(reports.get(1).rewritten()).isEqualTo(10);
    assertThat(reports.get(1).unfilled()).isEmpty();
  }

  @DatabaseTest(POSTGRESQL)
  void run_noPolicyAdmitsTheUser_isNotComplete() {
    assertThat(everyJob(create("USING (current_user = 'nobody')")))
        .allSatisfy(report -> assertIncomplete(report, "row-level security"));
    db.execute("DROP POLICY p0 ON events");
    assertIncomplete(Column.of(events.press, pool, "events", "payload").verify().run(), "security");
  }

  @DatabaseTest(POSTGRESQL)
  void run_policyHidesAWholePartition_isNotComplete() {
    Column column =
        createAs(
            " PARTITION BY RANGE (id)",
            List.of(
                "CREATE TABLE low PARTITION OF events FOR VALUES FROM (0) TO (11)",
                "CREATE TABLE high PARTITION OF events DEFAULT"),
            "USING (id < 11)");
    assertIncomplete(column.verify().run(), "hides 30 of the 40");

    db.execute("ALTER POLICY p0 ON events USING (id < 99)");
    assertComplete(column);
  }

  @DatabaseTest(POSTGRESQL)
  void run_policiesThatAdmitEveryRow_isComplete() {
    Column column = create("USING (tenant = 1)", "USING (tenant <> 1)");
    assertComplete(column);
    assertThat(events.unsealed(40)).isEqualTo(order(40));

    db.execute("DELETE FROM events");
    assertThat(column.verify().run().complete()).isTrue();
  }

  @DatabaseTest(POSTGRESQL)
  void run_asTheOwner_isCompleteUnlessPoliciesAreForced() {
    Column column = create("USING (tenant = 1)");
    db.execute("ALTER TABLE events OWNER TO " + user.name());
    assertComplete(column);

    db.execute("ALTER TABLE events FORCE ROW LEVEL SECURITY");
    assertIncomplete(column.verify().run(), "row-level security");
  }

  @DatabaseTest(POSTGRESQL)
  void only_isCompleteIfItsRowIsVisible() {
    Column column = create("USING (tenant = 1)");

    assertThat(column.verify().only(Key.of(1)).run().complete()).isTrue();
    assertThat(column.recompress().source("body").only(Key.of(1)).run().complete()).isTrue();
    assertIncomplete(column.verify().only(Key.of(2)).run(), "row-level security");
  }

  @DatabaseTest(POSTGRESQL)
  void run_policyOnUpdate_failsTheRowsInDryRunAndRealRunAlike() {
    db.execute("CREATE TABLE admitted AS SELECT 1 AS tenant, '{\"a?\": 1}'::jsonb AS flags");
    Column column =
        create(
            "FOR SELECT USING (true)",
            "FOR UPDATE USING (EXISTS (SELECT FROM admitted a WHERE a.tenant = events.tenant AND flags ?? 'a?'))",
            "AS RESTRICTIVE FOR UPDATE USING (id > 1)",
            "FOR UPDATE TO pg_monitor USING (true)");
    db.execute("UPDATE events SET payload = convert_to(body, 'UTF8')");

    for (JobReport report :
        List.of(column.recompress().dryRun().run(), column.recompress().run())) {
      assertIncomplete(report, "31 rows", "row-level security");
      assertThat(report.rewritten()).isEqualTo(9);
      assertThat(report.skipped()).isZero();
      assertThat(report.failed()).isEqualTo(31);
    }
    assertThat(column.verify().run().complete()).isTrue();
  }

  @DatabaseTest(POSTGRESQL)
  void run_policyRefusesTheNewValue_ends() {
    Column column = create("USING (true) WITH CHECK (payload IS NULL)");
    assertThatThrownBy(column.recompress().source("body")::run)
        .isInstanceOf(DatabaseException.class)
        .hasMessageContaining("row-level security");
  }
}
