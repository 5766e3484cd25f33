/** Objects to bytes and back. Uses Jackson and nothing else of the library. */
@NullMarked
package io.blobpress.serializer;

import org.jspecify.annotations.NullMarked;
