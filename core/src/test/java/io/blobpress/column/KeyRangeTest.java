package io.blobpress.column;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.POSTGRESQL;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.testing.DatabaseTest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Splitting a column, and merging the reports. {@link WalkPropertyTest} has the kinds of keys. */
class KeyRangeTest extends EventsFixture {
  private static Map<KeyRange, JobReport> verifyEach(Column column, int parts) {
    return column.split(parts).stream()
        .collect(toMap(range -> range, range -> column.verify().range(range).run()));
  }

  @DatabaseTest
  void split_unevenKeys_givesEvenRanges() {
    Column column = events.create(0);
    events.insert(
        "INSERT INTO events VALUES (?, NULL)", 3000, i -> new Object[] {(long) Math.pow(i, 5)});

    assertThat(verifyEach(column, 7).values())
        .hasSize(7)
        .allSatisfy(report -> assertThat(report.rows()).isBetween(390L, 470L));
  }

  @DatabaseTest(POSTGRESQL)
  void split_statisticsFarTooHigh_givesEvenRanges() {
    Column column = events.create(0);
    db.execute("ALTER TABLE events SET (autovacuum_enabled = false)");
    db.execute("INSERT INTO events SELECT generate_series(1, 60000)");
    db.execute("ANALYZE events");
    db.execute("UPDATE pg_class SET reltuples = 1e8 WHERE relname = 'events'");

    assertThat(column.split(2).get(0).upTo()).contains(Key.of(30_000));
  }

  @DatabaseTest(H2)
  void split_emptyTable_givesOneRangeOfAllKeys() {
    Column column = events.create(0);

    assertThat(column.split(5)).singleElement().hasToString("all keys");
    assertThatThrownBy(() -> column.split(0)).hasMessageContaining("from 1 to 10,000");
  }

  @DatabaseTest(H2)
  void range_withOtherBounds_isNarrowedByThem() {
    Column column = events.create(30);

    for (int workers : List.of(1, 2)) {
      List<Long> between = new ArrayList<>();
      List<Long> only = new ArrayList<>();
      for (KeyRange range : column.split(3)) {
        Scan job = column.verify().workers(workers).after(Key.of(7)).upTo(Key.of(22)).range(range);
        between.add(job.run().rows());
        only.add(job.only(Key.of(15)).run().rows());
      }
      assertThat(between).containsExactly(3L, 10L, 2L);
      assertThat(only).containsExactly(0L, 1L, 0L);
    }
  }

  @DatabaseTest(H2)
  void merge_givesTheReportOfOneRun() {
    Column column = events.create(600);
    column.train();
    column.recompress().run();
    for (int id = 5; id <= 600; id += 5) {
      events.store(id, events.cut(id));
    }

    JobReport merged = sent(JobReport.merge(verifyEach(column, 4)));

    JobReport whole = column.verify().run();
    assertThat(merged)
        .usingRecursiveComparison()
        .ignoringFields("elapsed", "failures")
        .isEqualTo(whole);
    assertThat(merged.rowsByDictionary().values()).containsExactly(480L);
    assertThat(keys(merged)).hasSize(100).isEqualTo(keys(whole));
    assertThat(message(merged)).isEqualTo(message(whole));
  }

  @DatabaseTest(H2)
  void merge_oneRangeCancelled_isNotCompleteAndGoesOnFromThatRange() {
    Column column = events.create(30);
    Map<KeyRange, JobReport> done = verifyEach(column, 3);
    Scan second = column.verify().range(column.split(3).get(1)).batchRows(4);
    done.put(column.split(3).get(1), second.onProgress(sofar -> second.cancel()).run());

    JobReport merged = JobReport.merge(done);

    assertThat(merged.complete()).isFalse();
    assertThat(merged.lastKey()).contains(Key.of(14));
  }

  @DatabaseTest(H2)
  void merge_rangeMissingOrOfAnotherSplit_isRefused() {
    Column column = events.create(30);
    for (KeyRange lost : column.split(3)) {
      Map<KeyRange, JobReport> reports = verifyEach(column, 3);
      reports.remove(lost);
      assertThatThrownBy(() -> JobReport.merge(reports)).hasMessageContaining("every range");
    }
    Map<KeyRange, JobReport> mixed = verifyEach(column, 3);
    mixed.putAll(verifyEach(column, 2));
    assertThatThrownBy(() -> JobReport.merge(mixed)).hasMessageContaining("overlap");
  }
}
