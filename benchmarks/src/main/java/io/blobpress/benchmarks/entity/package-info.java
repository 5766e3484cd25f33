/** Saving and loading entities through Hibernate. */
@NullMarked
package io.blobpress.benchmarks.entity;

import org.jspecify.annotations.NullMarked;
