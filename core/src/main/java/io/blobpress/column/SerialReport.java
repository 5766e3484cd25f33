package io.blobpress.column;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The serial form of a {@link JobReport}, whose optionals have none. */
record SerialReport(
    long rewritten,
    long skipped,
    long failed,
    long estimatedRows,
    long bytesBefore,
    long bytesAfter,
    Duration elapsed,
    @Nullable Key lastKey,
    boolean complete,
    List<RowFailure> failures,
    long replaced,
    long erased,
    @Nullable Long unfilled,
    @Nullable String incompleteReason,
    long signedAsPlain,
    Map<String, Long> rowsByDictionary)
    implements Serializable {

  static SerialReport of(JobReport report) {
    return new SerialReport(
        report.rewritten(),
        report.skipped(),
        report.failed(),
        report.estimatedRows(),
        report.bytesBefore(),
        report.bytesAfter(),
        report.elapsed(),
        report.lastKey().orElse(null),
        report.complete(),
        report.failures(),
        report.replaced(),
        report.erased(),
        report.unfilled().isPresent() ? report.unfilled().getAsLong() : null,
        report.incompleteReason().orElse(null),
        report.signedAsPlain(),
        report.rowsByDictionary());
  }

  private Object readResolve() {
    return new JobReport(
        rewritten,
        skipped,
        failed,
        estimatedRows,
        bytesBefore,
        bytesAfter,
        elapsed,
        Optional.ofNullable(lastKey),
        complete,
        failures,
        replaced,
        erased,
        unfilled == null ? OptionalLong.empty() : OptionalLong.of(unfilled),
        Optional.ofNullable(incompleteReason),
        signedAsPlain,
        rowsByDictionary);
  }
}
