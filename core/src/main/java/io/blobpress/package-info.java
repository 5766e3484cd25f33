/**
 * The entry point, {@link io.blobpress.Blobpress}, with its profiles, dictionaries and exceptions.
 * It puts the serializers and the internal packages together.
 */
@NullMarked
package io.blobpress;

import org.jspecify.annotations.NullMarked;
