/** Rewrites rows without losing a concurrent write. Uses the keys package. */
@NullMarked
package io.blobpress.column.internal.rewriting;

import org.jspecify.annotations.NullMarked;
