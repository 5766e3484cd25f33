package io.blobpress.jdbi.internal.overlooked;

import static java.util.stream.Collectors.joining;

import io.blobpress.BlobpressException;
import java.lang.annotation.Annotation;
import java.util.List;

/**
 * The qualifier of an unmarked member that may feed a marked one, and so must not get an envelope.
 *
 * @param members the marked members that the value could be meant for
 */
record Unmatched(String members) implements Annotation {
  Unmatched(List<Property> members) {
    this(members.stream().map(Property::label).distinct().sorted().collect(joining(" or ")));
  }

  @Override
  public Class<Unmatched> annotationType() {
    return Unmatched.class;
  }

  BlobpressException refusal(String column) {
    return new BlobpressException(
            ("column %s is compressed, and Jdbi would give it undecoded to an unmarked property"
                    + " that may stand for this @Compressed member; give the member's field,"
                    + " accessors and constructor parameter one name, and put the annotation on"
                    + " its getter and its constructor parameter")
                .formatted(column),
            null)
        .at(members);
  }
}
