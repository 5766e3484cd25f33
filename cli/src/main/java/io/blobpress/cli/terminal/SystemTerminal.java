package io.blobpress.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.Optional;

/**
 * The terminal of this process. The JDK sees one only if both input and output are on it, which
 * they are not in {@code export > rows.jsonl}, so where there is a POSIX shell it is asked instead.
 */
public final class SystemTerminal implements Terminal {
  private static final int USUAL_WIDTH = 80;
  private static final String SHELL = "/bin/sh";

  /** A script, because its trap turns the echo back on even if Ctrl-C ends the JVM. */
  private static final String READ_SECRET =
      """
      exec </dev/tty || exit 1
      saved=$(stty -g) || exit 1
      trap 'stty "$saved"; echo >&2' EXIT
      trap 'exit 1' INT TERM HUP
      stty -echo && printf %s "$0" >&2 && IFS= read -r secret && printf %s "$secret"
      """;

  private final boolean hasShell = new File(SHELL).canExecute();

  @Override
  public boolean showsOutput() {
    return hasShell
        ? run(new ProcessBuilder(SHELL, "-c", "test -t 1").redirectOutput(Redirect.INHERIT))
            .isPresent()
        : console().isPresent();
  }

  @Override
  public int messageWidth() {
    if (!hasShell) {
      return console().isPresent() ? USUAL_WIDTH : 0;
    }
    return run(new ProcessBuilder(SHELL, "-c", "test -t 2 && stty size <&2 2>/dev/null"))
        .map(size -> size.strip().replaceFirst(".* ", ""))
        .map(columns -> columns.matches("[1-9]\\d{0,4}") ? Integer.parseInt(columns) : USUAL_WIDTH)
        .orElse(0);
  }

  @Override
  public boolean showsUnicode() {
    return UTF_8.name().equalsIgnoreCase(System.getProperty("native.encoding"));
  }

  @Override
  public Optional<String> askSecret(String prompt) {
    if (!hasShell) {
      return console().map(console -> console.readPassword("%s", prompt)).map(String::new);
    }
    return messageWidth() == 0
        ? Optional.empty()
        : run(new ProcessBuilder(SHELL, "-c", READ_SECRET, prompt));
  }

  /** Returns what a process printed, if it succeeded. */
  private static Optional<String> run(ProcessBuilder builder) {
    try {
      Process process = builder.redirectError(Redirect.INHERIT).start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return process.waitFor() == 0 ? Optional.of(output) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  /** JDK 22 to 24 return a console even for a pipe, and tell the two apart by a new method. */
  private static Optional<Console> console() {
    Optional<Console> console = Optional.ofNullable(System.console());
    try {
      return console.isEmpty()
              || (Boolean) Console.class.getMethod("isTerminal").invoke(console.get())
          ? console
          : Optional.empty();
    } catch (ReflectiveOperationException e) {
      return console;
    }
  }
}
