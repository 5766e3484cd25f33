/**
 * One class for each database, transactions, and safe names for tables and columns. Uses JDBC and
 * nothing of the library above the byte level.
 */
@NullMarked
package io.blobpress.internal.sql;

import org.jspecify.annotations.NullMarked;
