/** A run's streams, terminal, progress and Ctrl-C. It uses no other package. */
@NullMarked
package io.blobpress.cli.terminal;

import org.jspecify.annotations.NullMarked;
