package io.blobpress.column;

import io.blobpress.testing.TestDatabase;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Gives each test its {@link Events}. */
abstract class EventsFixture {
  TestDatabase db;
  Events events;

  @BeforeEach
  void open(TestDatabase database) {
    db = database;
    events = new Events(database);
  }

  @AfterEach
  void close() {
    events.close();
  }

  static List<Key> keys(JobReport report) {
    return report.failures().stream().map(RowFailure::key).toList();
  }

  static String message(JobReport report) {
    return report.failures().get(0).error().getMessage().toLowerCase(Locale.ROOT);
  }
}
