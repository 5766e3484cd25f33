/** Connecting, and the commands on the library's own tables and streams. */
@NullMarked
package io.blobpress.cli.database;

import org.jspecify.annotations.NullMarked;
