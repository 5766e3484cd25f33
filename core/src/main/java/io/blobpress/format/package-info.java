/**
 * The names of codecs and stored formats, and what a header tells of a value. Uses nothing else of
 * the library.
 */
@NullMarked
package io.blobpress.format;

import org.jspecify.annotations.NullMarked;
