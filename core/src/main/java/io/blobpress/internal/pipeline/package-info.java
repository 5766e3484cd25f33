/**
 * Takes a value to its stored form and back by one profile's settings. Uses the serializers,
 * dictionaries, formats and codecs, and throws only {@link io.blobpress.internal.Fault}.
 */
@NullMarked
package io.blobpress.internal.pipeline;

import org.jspecify.annotations.NullMarked;
