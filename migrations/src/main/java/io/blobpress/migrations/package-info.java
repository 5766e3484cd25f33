/**
 * The library's tables through Flyway, and recompression as a Flyway migration. It uses core and
 * Flyway.
 */
@NullMarked
package io.blobpress.migrations;

import org.jspecify.annotations.NullMarked;
