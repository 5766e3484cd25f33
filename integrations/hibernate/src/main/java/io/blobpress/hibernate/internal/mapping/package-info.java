/** Finds the compressed attributes at start-up, and gives each its profile and its Java type. */
@NullMarked
package io.blobpress.hibernate.internal.mapping;

import org.jspecify.annotations.NullMarked;
