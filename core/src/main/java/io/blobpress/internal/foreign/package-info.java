/**
 * Tells which format a stored value has, and reads and writes the foreign ones. Uses the envelope
 * and the codecs.
 */
@NullMarked
package io.blobpress.internal.foreign;

import org.jspecify.annotations.NullMarked;
