/** Public exceptions for the packages that are built on the root package, which is all it uses. */
@NullMarked
package io.blobpress.internal.failure;

import org.jspecify.annotations.NullMarked;
