/**
 * The library's tables through Flyway or plain JDBC, its SQL functions, and recompression as a
 * Flyway migration. It uses core and Flyway.
 */
@NullMarked
package io.blobpress.migrations;

import org.jspecify.annotations.NullMarked;
