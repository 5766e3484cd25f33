/** Real databases and sample data for the tests of every module. Uses nothing of the library. */
@NullMarked
package io.blobpress.testing;

import org.jspecify.annotations.NullMarked;
