/** Runs a job on several threads, which share its data source and its listeners. */
@NullMarked
package io.blobpress.column.internal.workers;

import org.jspecify.annotations.NullMarked;
