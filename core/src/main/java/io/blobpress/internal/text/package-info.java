/** Strict conversion between text and bytes. Uses the text marks of the envelope. */
@NullMarked
package io.blobpress.internal.text;

import org.jspecify.annotations.NullMarked;
