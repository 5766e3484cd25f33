/** Long runs of recompressing and training on large tables. */
@NullMarked
package io.blobpress.benchmarks.column;

import org.jspecify.annotations.NullMarked;
