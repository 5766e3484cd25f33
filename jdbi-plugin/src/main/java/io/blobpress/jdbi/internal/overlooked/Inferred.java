package io.blobpress.jdbi.internal.overlooked;

import java.lang.annotation.Annotation;

/**
 * The qualifier of a member whose {@code @Compressed} Jdbi sees only in part, or not at all. Its
 * column may hold values that were written uncompressed.
 *
 * @param compressed the annotation, from wherever the member has it
 * @param member the class and name, for messages
 * @param readsCompressed whether Jdbi does see the annotation when it maps the member
 */
record Inferred(Annotation compressed, String member, boolean readsCompressed)
    implements Annotation {
  @Override
  public Class<Inferred> annotationType() {
    return Inferred.class;
  }

  /** What to tell the user of a member that is bound as Jdbi would without the annotation. */
  String warning() {
    return ("Jdbi does not see @Compressed where %s has it, and binds the member uncompressed:"
            + " PostgreSQL refuses a String for a bytea column, and otherwise a save leaves plain"
            + " bytes, which a repository and other @Compressed members refuse by default;"
            + " repeat the annotation on its getter or accessor, and on its constructor parameter")
        .formatted(member);
  }
}
