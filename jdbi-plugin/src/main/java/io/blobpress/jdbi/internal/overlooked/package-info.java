/**
 * Finds a {@code @Compressed} where Jdbi does not look. It is given the annotation's class, so that
 * it need not use the plugin's package.
 */
@NullMarked
package io.blobpress.jdbi.internal.overlooked;

import org.jspecify.annotations.NullMarked;
