package io.blobpress.column;

import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What a job has done so far, or in all. A dry run counts what it would have done. It can be
 * serialized for a process with the same version of this library.
 *
 * @param rewritten the rows given a new stored value
 * @param skipped the rows that needed none: current, SQL NULL, or deleted meanwhile. For a scan,
 *     all that were read without fault.
 * @param failed the rows left as they are because of a fault
 * @param estimatedRows about how many rows the run will have seen at its end
 * @param bytesBefore the stored size of the rewritten and skipped rows as they were found; that of
 *     the source column for a row filled from it
 * @param bytesAfter their stored size now
 * @param elapsed the time since the run began
 * @param lastKey the key up to which every row is dealt with. Pass it to {@link ColumnJob#after} to
 *     go on from there.
 * @param complete whether the run came to the end of its range, saw every row in it, had no write
 *     refused, and left no row unfilled. A value that cannot be read or that differs from its
 *     source only counts as failed, so check {@code failed} too.
 * @param failures the first 100 failed rows; {@link ColumnJob#onFailure} sees them all
 * @param replaced the rewritten rows whose value {@link Recompression#overwrite} replaced with a
 *     different one
 * @param erased the rewritten rows whose value it set to SQL NULL
 * @param unfilled at the end of a fill, the rows of its range that have a source and no value, from
 *     a count of their own. A dry run gives those there are now. Empty for other jobs, before the
 *     end, and where rows are hidden from the job.
 * @param incompleteReason why a run that came to its end is not complete, and the way out. Empty
 *     for a run that is complete, under way or cancelled.
 * @param signedAsPlain the rewritten rows whose value was taken as plain though it has the
 *     signature of a format that the profile does not read. It kept its bytes, and so is still
 *     packed inside.
 * @param rowsByDictionary for a scan, the rows that need each dictionary, by its id, the failed
 *     ones included. Empty for other jobs.
 */
public record JobReport(
    long rewritten,
    long skipped,
    long failed,
    long estimatedRows,
    long bytesBefore,
    long bytesAfter,
    Duration elapsed,
    Optional<Key> lastKey,
    boolean complete,
    List<RowFailure> failures,
    long replaced,
    long erased,
    OptionalLong unfilled,
    Optional<String> incompleteReason,
    long signedAsPlain,
    Map<String, Long> rowsByDictionary)
    implements Serializable {

  /** Creates a report that counts no signatures and no dictionaries. */
  public JobReport(
      long rewritten,
      long skipped,
      long failed,
      long estimatedRows,
      long bytesBefore,
      long bytesAfter,
      Duration elapsed,
      Optional<Key> lastKey,
      boolean complete,
      List<RowFailure> failures,
      long replaced,
      long erased,
      OptionalLong unfilled,
      Optional<String> incompleteReason) {
    this(
        rewritten,
        skipped,
        failed,
        estimatedRows,
        bytesBefore,
        bytesAfter,
        elapsed,
        lastKey,
        complete,
        failures,
        replaced,
        erased,
        unfilled,
        incompleteReason,
        0,
        Map.of());
  }

  /** Creates a report with nothing overwritten, no count of unfilled rows, and no reason. */
  public JobReport(
      long rewritten,
      long skipped,
      long failed,
      long estimatedRows,
      long bytesBefore,
      long bytesAfter,
      Duration elapsed,
      Optional<Key> lastKey,
      boolean complete,
      List<RowFailure> failures) {
    this(
        rewritten,
        skipped,
        failed,
        estimatedRows,
        bytesBefore,
        bytesAfter,
        elapsed,
        lastKey,
        complete,
        failures,
        0,
        0,
        OptionalLong.empty(),
        Optional.empty());
  }

  /**
   * Returns one report for the runs of a job on the ranges of a {@link Column#split}. It is
   * complete if all of them are, and takes as long as the longest.
   *
   * @param reports one for every range, in any order. A range whose run threw has none, and must be
   *     run again.
   * @throws IllegalArgumentException if the ranges leave keys out, or overlap
   */
  public static JobReport merge(Map<KeyRange, JobReport> reports) {
    return ReportMerge.of(reports).merged();
  }

  private Object writeReplace() {
    return SerialReport.of(this);
  }

  /** Returns the rows seen: rewritten, skipped and failed. */
  public long rows() {
    return rewritten + skipped + failed;
  }
}
