/**
 * Draws values from across a table, with work that does not grow with it. Uses the keys package.
 */
@NullMarked
package io.blobpress.column.internal.sampling;

import org.jspecify.annotations.NullMarked;
