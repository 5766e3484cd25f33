/** Long runs that break a PostgreSQL cluster of their own, and check that nothing is lost. */
@NullMarked
package io.blobpress.benchmarks.endurance;

import org.jspecify.annotations.NullMarked;
