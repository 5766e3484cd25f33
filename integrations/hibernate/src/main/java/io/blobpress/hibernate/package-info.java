/** Compressed attributes for Hibernate 6.6 and 7: the annotation, and the name of one setting. */
@NullMarked
package io.blobpress.hibernate;

import org.jspecify.annotations.NullMarked;
