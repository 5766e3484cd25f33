/**
 * Finds a column's rows by their key, and in its order. Uses the root package and the SQL layer.
 */
@NullMarked
package io.blobpress.column.internal.keys;

import org.jspecify.annotations.NullMarked;
