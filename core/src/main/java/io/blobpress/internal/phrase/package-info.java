/**
 * The phrase codec: {@code PhraseTrainer} learns a column's phrases and which follows which, and
 * {@code PhraseModel} codes values with them. docs/format.md specifies both the model and the
 * payload. Uses the JDK and {@code Fault}.
 */
@NullMarked
package io.blobpress.internal.phrase;

import org.jspecify.annotations.NullMarked;
