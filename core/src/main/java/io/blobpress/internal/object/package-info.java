/**
 * Keeps objects whole on their way through any serializer. Uses the serializer and JSON packages,
 * and no class of Jackson.
 */
@NullMarked
package io.blobpress.internal.object;

import org.jspecify.annotations.NullMarked;
