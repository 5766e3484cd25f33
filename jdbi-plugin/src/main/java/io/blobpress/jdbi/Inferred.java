package io.blobpress.jdbi;

import java.lang.annotation.Annotation;

/**
 * The qualifier of a member whose {@link Compressed} Jdbi sees only in part, or not at all. Its
 * column may hold values that were written uncompressed.
 *
 * @param member the class and name, for messages
 * @param readsCompressed whether Jdbi does see the annotation when it maps the member
 */
record Inferred(String profile, String member, boolean readsCompressed) implements Annotation {
  @Override
  public Class<Inferred> annotationType() {
    return Inferred.class;
  }

  /** What to tell the user of a member that is bound as Jdbi would without the annotation. */
  String warning() {
    return ("Jdbi does not see @Compressed where %s has it, and binds the member uncompressed;"
            + " repeat the annotation on its getter or accessor, and on its constructor parameter")
        .formatted(member);
  }
}
