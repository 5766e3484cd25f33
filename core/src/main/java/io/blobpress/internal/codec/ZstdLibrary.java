package io.blobpress.internal.codec;

import com.github.luben.zstd.util.Native;
import io.blobpress.internal.Fault;
import org.jspecify.annotations.Nullable;

/**
 * Loads zstd's native library once. Left to itself, zstd-jni gives the cause on the first call
 * only, and a bare {@code NoClassDefFoundError} on all later ones.
 */
final class ZstdLibrary {
  @SuppressWarnings("StaticAssignmentOfThrowable") // Only ever the cause of a new exception.
  private static final @Nullable Throwable FAILURE = load();

  private ZstdLibrary() {}

  /** Call this before touching any other class of zstd-jni. */
  static void require() {
    if (FAILURE != null) {
      throw new Fault(
          Fault.Kind.CODEC_UNAVAILABLE,
          "zstd's native library did not load ("
              + String.valueOf(FAILURE.getMessage()).lines().findFirst().orElse("")
              + "); if the temporary folder is read-only or mounted noexec, start Java with"
              + " -DZstdTempFolder=A_FOLDER_THAT_ALLOWS_EXECUTION, or write with the lz4 or deflate codec",
          FAILURE);
    }
  }

  private static @Nullable Throwable load() {
    try {
      Native.load();
      return null;
    } catch (LinkageError | RuntimeException e) {
      return e;
    }
  }
}
