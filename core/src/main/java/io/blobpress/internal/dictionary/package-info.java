/**
 * Training, keeping and finding dictionaries. Uses the envelope, the codecs and the SQL package.
 */
@NullMarked
package io.blobpress.internal.dictionary;

import org.jspecify.annotations.NullMarked;
