package io.blobpress.testing;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Programs of the machine that tests run. */
public final class Tools {
  private Tools() {}

  /** Finds a program on the PATH or in /usr/sbin. Skips the test where it is absent. */
  public static String require(String name) {
    Optional<Path> program =
        Stream.of(
                (System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                    .split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    Prerequisites.require(program.isPresent(), name + " is not installed");
    return program.orElseThrow().toString();
  }
}
