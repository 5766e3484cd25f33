/**
 * Works on a whole column through plain JDBC: sampling, training, recompressing, verifying and
 * scanning. Start at {@link io.blobpress.column.Column}.
 */
@NullMarked
package io.blobpress.column;

import org.jspecify.annotations.NullMarked;
