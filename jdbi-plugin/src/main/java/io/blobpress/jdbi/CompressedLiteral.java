package io.blobpress.jdbi;

import org.jspecify.annotations.Nullable;

/** A {@code @Compressed("profile")} made in code, equal to the one that a compiler makes. */
record CompressedLiteral(String value) implements Compressed {
  @Override
  public Class<Compressed> annotationType() {
    return Compressed.class;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Compressed that && value.equals(that.value());
  }

  @Override
  public int hashCode() {
    return (127 * "value".hashCode()) ^ value.hashCode(); // As Annotation.hashCode specifies.
  }

  @Override
  public String toString() {
    return "@Compressed(\"" + value + "\")";
  }
}
