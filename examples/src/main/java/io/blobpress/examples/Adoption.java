package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.column.KeyRange;
import io.blobpress.format.Format;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import javax.sql.DataSource;

/** The steps of moving a column in use to Blobpress, and back. */
final class Adoption {
  private Adoption() {}

  /** The first release, which writes what the nodes of the release before can read. */
  static Blobpress readingEverything(DataSource dataSource) {
    Blobpress press =
        Blobpress.builder()
            .dictionaries(dataSource)
            .profile(
                "events", profile -> profile.read(Format.PLAIN, Format.GZIP).write(Format.PLAIN))
            .build();
    return press;
  }

  static JobReport recompress(Blobpress press, DataSource dataSource) {
    Column column = Column.of(press, dataSource, "events", "payload", "id");
    System.out.println(column.train().result().explanation());
    JobReport report =
        column
            .recompress()
            .rowsPerSecond(5_000)
            .onFailure(failure -> System.err.println(failure.error().getMessage()))
            .run();
    return report;
  }

  static JobReport recompressWithWorkers(Column column) {
    JobReport report = column.recompress().workers(4).run();
    return report;
  }

  static JobReport verifyInRanges(Column column) {
    Map<KeyRange, JobReport> reports = new HashMap<>();
    for (KeyRange range : column.split(16)) { // Each can go to another process.
      reports.put(range, column.verify().range(range).run());
    }
    JobReport report = JobReport.merge(reports);
    return report;
  }

  static JobReport fill(Blobpress press, DataSource dataSource) {
    Column column = Column.of(press, dataSource, "events", "payload");
    JobReport report = column.recompress().source("body").overwrite().neverErase().run();
    return report;
  }

  static boolean columnsAgree(Column column) {
    JobReport check = column.recompress().source("body").dryRun().run();
    boolean agree = check.complete() && check.failed() == 0 && check.unfilled().orElseThrow() == 0;
    return agree;
  }

  static boolean safeToDrop(Column column) {
    JobReport read = column.verify().run();
    JobReport fill = column.recompress().source("body").dryRun().run();
    boolean safe =
        read.complete() && read.failed() == 0 && fill.unfilled().equals(OptionalLong.of(0));
    return safe;
  }

  static JobReport verify(Column column) {
    Profile envelopesOnly = column.profile().with(profile -> profile.read());
    JobReport report = column.withProfile(envelopesOnly).verify().run();
    return report;
  }

  static JobReport goBack(Column column) {
    Profile plain = column.profile().with(profile -> profile.write(Format.PLAIN));
    JobReport report = column.withProfile(plain).recompress().run();
    return report;
  }
}
