/** Reads JSON Lines files, for the analyzer, the demo and the benchmarks. Uses the root package. */
@NullMarked
package io.blobpress.analysis.internal;

import org.jspecify.annotations.NullMarked;
