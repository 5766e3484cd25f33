/**
 * Decodes values in Spark SQL, and runs column jobs across executors. It uses the public API alone.
 * Start at {@link io.blobpress.spark.BlobpressSpark}.
 */
@NullMarked
package io.blobpress.spark;

import org.jspecify.annotations.NullMarked;
