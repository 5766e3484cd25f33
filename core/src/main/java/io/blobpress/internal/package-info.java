/**
 * What the internal packages share, such as their failure type. Nothing in or below this package is
 * public API, and none of it uses the {@code io.blobpress} package.
 */
@NullMarked
package io.blobpress.internal;

import org.jspecify.annotations.NullMarked;
