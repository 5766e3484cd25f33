/** JSON as a tree, for code that must work without Jackson. Uses nothing else of the library. */
@NullMarked
package io.blobpress.internal.json;

import org.jspecify.annotations.NullMarked;
