package io.blobpress.jdbi;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A {@code @Compressed("profile")} made in code, equal to the one that a compiler makes. */
final class CompressedLiteral implements Compressed {
  private final String profile;

  CompressedLiteral(String profile) {
    this.profile = requireNonNull(profile, "profile");
  }

  @Override
  public String value() {
    return profile;
  }

  @Override
  public Class<Compressed> annotationType() {
    return Compressed.class;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Compressed that && profile.equals(that.value());
  }

  @Override
  public int hashCode() {
    return (127 * "value".hashCode()) ^ profile.hashCode(); // As Annotation.hashCode specifies.
  }

  @Override
  public String toString() {
    return "@Compressed(\"" + profile + "\")";
  }
}
