/** Encoding and decoding speed under JMH, against JDK gzip and bare zstd-jni. */
@NullMarked
package io.blobpress.benchmarks.codec;

import org.jspecify.annotations.NullMarked;
