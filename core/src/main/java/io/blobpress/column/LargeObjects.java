package io.blobpress.column;

import java.util.Locale;

/**
 * What the numbers in a PostgreSQL text column are. Hibernate's {@code @Lob} stores a string as a
 * large object, and only its number in the column.
 *
 * @see Column#withLargeObjects
 */
public enum LargeObjects {
  /** Each number points to a large object, which holds the value. Other text is itself. */
  FOLLOW,
  /** The numbers are the values, and equal those of large objects by chance. */
  IGNORE;

  /** Returns the name in lower case, as the command line takes it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
