/** The reasons of failures as data. It uses no other package. */
@NullMarked
package io.blobpress.error;

import org.jspecify.annotations.NullMarked;
