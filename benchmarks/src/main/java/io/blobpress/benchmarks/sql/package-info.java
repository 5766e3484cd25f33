/** The speed of decoding in PostgreSQL's SQL, beside that of the Java decoder. */
@NullMarked
package io.blobpress.benchmarks.sql;

import org.jspecify.annotations.NullMarked;
