/**
 * The library's tables through Flyway or plain JDBC, and recompression as a Flyway migration. It
 * uses core and Flyway.
 */
@NullMarked
package io.blobpress.migrations;

import org.jspecify.annotations.NullMarked;
