/** Draws values from across a table, by their keys if it has any. Uses the keys package. */
@NullMarked
package io.blobpress.column.internal.sampling;

import org.jspecify.annotations.NullMarked;
