/**
 * Named streams of any size, kept as rows of chunks; start at {@link
 * io.blobpress.stream.StreamStore}. It builds on the root package and the SQL layer.
 */
@NullMarked
package io.blobpress.stream;

import org.jspecify.annotations.NullMarked;
