package io.blobpress.hibernate;

import io.blobpress.hibernate.internal.type.CompressedUserType;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.hibernate.annotations.Parameter;
import org.hibernate.annotations.Type;

/**
 * Stores an attribute of an entity or embeddable compressed, in one column. It can be text, bytes,
 * an object or a generic collection. A change in place is saved, and an unchanged value causes no
 * update.
 *
 * <p>Profiles and dictionaries are those of {@link BlobpressSettings#INSTANCE}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD})
// Without a parameter, a bean container would give all attributes one instance of the type.
@Type(value = CompressedUserType.class, parameters = @Parameter(name = "shared", value = "false"))
public @interface Compressed {
  /** The profile; by default, the name of the column's table, without its schema. */
  String value() default "";

  /**
   * Whether an update keeps the properties of the stored object that its class does not know, such
   * as those that a newer version of the application wrote.
   */
  boolean keepUnknownProperties() default true;
}
