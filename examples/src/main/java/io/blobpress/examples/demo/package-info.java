/** The demo that {@code mvn -q -Pdemo} runs. */
@NullMarked
package io.blobpress.examples.demo;

import org.jspecify.annotations.NullMarked;
