/** The recipes that the docs quote. A test runs each. */
@NullMarked
package io.blobpress.examples;

import org.jspecify.annotations.NullMarked;
