package io.blobpress.jdbi.internal.overlooked;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Set;
import org.jdbi.v3.core.qualifier.Qualifiers;

/**
 * Answers Jdbi's question about a parameter, field or method with the {@code @Compressed} of its
 * whole property. Jdbi asks it for all but beans and Kotlin's properties.
 */
final class InferringQualifiers extends Qualifiers {
  private final RowClasses classes;
  private final Class<? extends Annotation> marker;

  InferringQualifiers(RowClasses classes, Class<? extends Annotation> marker) {
    this.marker = marker;
    this.classes = classes;
  }

  @Override
  public Set<Annotation> findFor(AnnotatedElement... elements) {
    Set<Annotation> seen = super.findFor(elements);
    if (elements.length != 1
        || elements[0] == null
        || !seen.stream().allMatch(marker::isInstance)) {
      return seen;
    }
    return classes.infer(elements[0]).map(Set::<Annotation>of).orElse(seen);
  }

  @Override
  public Qualifiers createCopy() {
    return new InferringQualifiers(classes, marker);
  }
}
