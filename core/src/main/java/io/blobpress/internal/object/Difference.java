package io.blobpress.internal.object;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a copy that was read back is not its original.
 *
 * @param owner the class that has the property, or the declared type for the value as a whole
 * @param field the property, if it is a field
 */
record Difference(Kind kind, String owner, String property, @Nullable Field field) {
  enum Kind {
    /** Written, and read as something else. Always refused. */
    CHANGED,
    /** A time that is read with fewer digits. Always refused. */
    TRUNCATED,
    /** A sorted collection or map that is read without its comparator. */
    REORDERED,
    /** Read as an equivalent value, such as the same moment in another zone. */
    ALTERED,
    /** Not written. */
    UNSEEN,
    /** Dropped because the object is read as its declared class. */
    OF_SUBCLASS;

    boolean isRefused() {
      return this == CHANGED || this == TRUNCATED;
    }
  }

  static Difference at(Kind kind, Class<?> owner, Field field) {
    return new Difference(kind, owner.getName(), field.getName(), field);
  }

  Difference as(Kind other) {
    return new Difference(other, owner, property, field);
  }
}
