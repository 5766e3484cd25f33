package io.blobpress.column;

import java.io.Serializable;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The keys after one key, up to and with another; from {@link Column#split}, for {@link
 * ColumnJob#range}. To send it to another process, serialize it for the same version of this
 * library, or send the text of its keys, which {@link Column#parseKey} reads.
 */
public final class KeyRange implements Serializable {
  private static final long serialVersionUID = 1L;

  private final @Nullable Key after;
  private final @Nullable Key upTo;

  KeyRange(@Nullable Key after, @Nullable Key upTo) {
    this.after = after;
    this.upTo = upTo;
  }

  /** Returns the key just before the range; nothing for the first, which has no lower bound. */
  public Optional<Key> after() {
    return Optional.ofNullable(after);
  }

  /** Returns the last key of the range; nothing for the last range, which has no upper bound. */
  public Optional<Key> upTo() {
    return Optional.ofNullable(upTo);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyRange range
        && Objects.equals(after, range.after)
        && Objects.equals(upTo, range.upTo);
  }

  @Override
  public int hashCode() {
    return Objects.hash(after, upTo);
  }

  /** Returns words such as {@code keys after 100 up to 200}. */
  @Override
  public String toString() {
    String bounds =
        (after == null ? "" : " after " + after) + (upTo == null ? "" : " up to " + upTo);
    return bounds.isEmpty() ? "all keys" : "keys" + bounds;
  }
}
