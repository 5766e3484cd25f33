/**
 * Refuses queries in which the database would take stored bytes for the value. It uses those parts
 * of Hibernate that are the same in 6.6 and 7.
 */
@NullMarked
package io.blobpress.hibernate.internal.query;

import org.jspecify.annotations.NullMarked;
