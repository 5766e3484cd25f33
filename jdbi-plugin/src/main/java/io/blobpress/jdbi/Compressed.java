package io.blobpress.jdbi;

import io.blobpress.Blobpress;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.jdbi.v3.core.qualifier.Qualifier;

/**
 * Marks a property, parameter or DAO result as stored compressed. It needs {@link BlobpressPlugin}.
 *
 * <p>{@code byte[]} and {@code ByteBuffer} are stored as they are, {@code String} as text, and any
 * other type, lists and maps included, as one value through the profile's serializer. Null and an
 * empty {@code Optional} are SQL NULL.
 *
 * <p>On a bean, put it on the getter or the setter. On a record with a canonical constructor or
 * accessor written out, repeat it there. Where it stands only on a place that Jdbi overlooks, such
 * as a private field, the member still reads compressed and uncompressed rows, but may be written
 * uncompressed, with one warning.
 */
@Documented
@Qualifier
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.METHOD, ElementType.PARAMETER})
public @interface Compressed {
  /**
   * The profile's name. One that was never configured has the default settings and its own
   * dictionaries.
   */
  String value() default Blobpress.DEFAULT_PROFILE;
}
