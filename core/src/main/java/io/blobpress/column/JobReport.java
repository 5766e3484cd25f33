package io.blobpress.column;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What a job has done so far, or in all. A dry run counts what it would have done.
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
 * @param complete whether the run came to the end of its range, with or without failed rows
 * @param failures the first 100 failed rows; {@link ColumnJob#onFailure} sees them all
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
    List<RowFailure> failures) {

  /** Returns the rows seen: rewritten, skipped and failed. */
  public long rows() {
    return rewritten + skipped + failed;
  }
}
