package io.blobpress.column;

import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.TableColumn;
import java.util.List;
import java.util.Optional;

/** What a job does with each batch of rows. */
interface Batch {
  /** The columns whose values are fetched, and so count towards the size of a batch. */
  List<TableColumn> columns();

  /**
   * Deals with some or all of the first {@code rows} rows that meet a condition, in key order.
   *
   * @return the key up to which all are dealt with; nothing if it got nowhere, because the job was
   *     cancelled or the rows are gone
   */
  Optional<Key> process(Condition condition, int rows, Tally tally);

  /** Checks the outcome, once the walk has come to the end of its range with no row hidden. */
  default void finish(Condition range, Tally tally) {}
}
