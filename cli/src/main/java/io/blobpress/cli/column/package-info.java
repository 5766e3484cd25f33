/** The commands that go through a column's rows. */
@NullMarked
package io.blobpress.cli.column;

import org.jspecify.annotations.NullMarked;
