/** Measures what compression would save on a column or a file of rows. It writes nothing. */
@NullMarked
package io.blobpress.analysis;

import org.jspecify.annotations.NullMarked;
