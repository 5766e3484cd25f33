/** The Jdbi adapter: a plugin, its qualifier, and a repository. It uses core and Jdbi. */
@NullMarked
package io.blobpress.jdbi;

import org.jspecify.annotations.NullMarked;
