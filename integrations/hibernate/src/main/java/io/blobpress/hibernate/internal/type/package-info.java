/**
 * Reads, writes, copies and compares compressed attributes. It uses the API of core, and those
 * parts of Hibernate that are the same in 6.6 and 7.
 */
@NullMarked
package io.blobpress.hibernate.internal.type;

import org.jspecify.annotations.NullMarked;
