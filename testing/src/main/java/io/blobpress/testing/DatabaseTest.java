package io.blobpress.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Runs a test once for each engine. The test and its set-up methods can take a {@link TestDatabase}
 * parameter: an empty database that is dropped afterwards.
 */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
@TestTemplate
@ExtendWith(DatabaseExtension.class)
public @interface DatabaseTest {
  /** The engines to run on; all of them if none is named. */
  Engine[] value() default {};

  /** The engines that lack what the test is about. */
  Engine[] except() default {};
}
