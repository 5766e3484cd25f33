package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.format.Format;
import io.blobpress.migrations.RecompressMigration;
import javax.sql.DataSource;

/** Recompresses a column as one of the application's Flyway migrations. */
public final class V7__Compress_events extends RecompressMigration {
  @Override
  protected JobReport recompress(DataSource database) {
    try (Blobpress press =
        Blobpress.builder()
            .dictionaries(database)
            .profile("events", profile -> profile.read(Format.PLAIN, Format.GZIP))
            .build()) {
      Column column = Column.of(press, database, "events", "payload");
      column.train();
      return column.recompress().run();
    }
  }
}
