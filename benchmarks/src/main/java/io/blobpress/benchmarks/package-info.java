/** What the benchmarks have in common. Each subpackage is one part, with a main class. */
@NullMarked
package io.blobpress.benchmarks;

import org.jspecify.annotations.NullMarked;
