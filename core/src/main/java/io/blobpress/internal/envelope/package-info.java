/** The envelope of docs/format.md. Uses the codecs. */
@NullMarked
package io.blobpress.internal.envelope;

import org.jspecify.annotations.NullMarked;
