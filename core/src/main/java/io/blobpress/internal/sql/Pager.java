package io.blobpress.internal.sql;

import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Walks a range of a unique key. Each page is a query of its own for the rows after the last one,
 * so nothing stays open between pages.
 *
 * @param <T> a row, or what tells its place
 */
public final class Pager<T> {
  private final Condition range;
  private final Function<T, Condition> after;
  private @Nullable T last;

  /** Starts after {@code last}, if given. {@code after} gives the condition for all later rows. */
  public Pager(Condition range, @Nullable T last, Function<T, Condition> after) {
    this.range = range;
    this.last = last;
    this.after = after;
  }

  /** The condition for the rows that are still to come. */
  public Condition rest() {
    return last == null ? range : after.apply(last).and(range);
  }

  public @Nullable T last() {
    return last;
  }

  public void movePast(T row) {
    last = row;
  }

  /**
   * All rows, from full pages until a short one. The first is fetched now, the others when needed.
   */
  public Stream<T> rows(int pageSize, Function<Pager<T>, List<T>> fetch) {
    Iterator<T> rows =
        new Iterator<>() {
          private List<T> page = fetch.apply(Pager.this);
          private int index;

          @Override
          public boolean hasNext() {
            if (index == pageSize) {
              movePast(page.get(index - 1));
              page = fetch.apply(Pager.this);
              index = 0;
            }
            return index < page.size();
          }

          @Override
          public T next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            return page.get(index++);
          }
        };
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false);
  }
}
