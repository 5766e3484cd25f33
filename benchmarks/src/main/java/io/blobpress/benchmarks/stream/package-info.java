/** The stream store at full size, beside gzip streams that feed the same database. */
@NullMarked
package io.blobpress.benchmarks.stream;

import org.jspecify.annotations.NullMarked;
