/** What trained dictionaries save on sets of real rows. */
@NullMarked
package io.blobpress.benchmarks.dictionary;

import org.jspecify.annotations.NullMarked;
