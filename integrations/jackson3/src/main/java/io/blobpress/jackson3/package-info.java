/** A serializer on Jackson 3. It uses core's public API, and no class of Jackson 2. */
@NullMarked
package io.blobpress.jackson3;

import org.jspecify.annotations.NullMarked;
