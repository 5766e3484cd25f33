/**
 * The failure type of the internal packages. Nothing in or below this package is public API, and
 * none of it uses the {@code io.blobpress} package.
 */
@NullMarked
package io.blobpress.internal;

import org.jspecify.annotations.NullMarked;
