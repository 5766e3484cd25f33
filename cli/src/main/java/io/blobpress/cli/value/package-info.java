/** The commands on a single value, and the options that name formats. */
@NullMarked
package io.blobpress.cli.value;

import org.jspecify.annotations.NullMarked;
