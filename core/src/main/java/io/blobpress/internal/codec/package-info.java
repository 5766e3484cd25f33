/**
 * Compression of one array into another, and the native memory behind it. Uses zstd-jni, lz4-java,
 * the phrase package and the JDK.
 */
@NullMarked
package io.blobpress.internal.codec;

import org.jspecify.annotations.NullMarked;
