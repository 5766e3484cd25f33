/** The command line: it parses arguments, calls the library and words the results. */
@NullMarked
package io.blobpress.cli;

import org.jspecify.annotations.NullMarked;
