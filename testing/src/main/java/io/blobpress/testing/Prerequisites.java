package io.blobpress.testing;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** What a test needs from outside the build: skipped without it, or failed in a strict run. */
public final class Prerequisites {
  private Prerequisites() {}

  /** Skips the test unless {@code present}; fails it if BLOBPRESS_TEST_STRICT is set, as in CI. */
  public static void require(boolean present, String whatIsMissing) {
    if (System.getenv("BLOBPRESS_TEST_STRICT") != null) {
      assertTrue(present, whatIsMissing);
    }
    assumeTrue(present, whatIsMissing);
  }

  /** The {@code corpus} or {@code foreign} folder of third-party samples. */
  public static Path sharedFolder(String name) {
    Path folder = Path.of(System.getProperty("blobpress.shared", "../../shared"), name).normalize();
    require(Files.isDirectory(folder), folder + " is absent; set -Dblobpress.shared");
    return folder;
  }

  /** The top folder of this project. */
  public static Path projectRoot() {
    return Path.of(requireNonNull(System.getProperty("blobpress.root"), "blobpress.root"));
  }
}
