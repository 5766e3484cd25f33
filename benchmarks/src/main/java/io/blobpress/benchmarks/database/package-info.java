/** Table size and speed through Jdbi, against plain columns and the gzip converter. */
@NullMarked
package io.blobpress.benchmarks.database;

import org.jspecify.annotations.NullMarked;
