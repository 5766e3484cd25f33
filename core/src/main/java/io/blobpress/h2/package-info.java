/**
 * Functions that let SQL read envelopes on H2. Uses the byte-level packages, and no class of H2.
 */
@NullMarked
package io.blobpress.h2;

import org.jspecify.annotations.NullMarked;
