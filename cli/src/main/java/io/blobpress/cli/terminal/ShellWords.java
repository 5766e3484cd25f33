package io.blobpress.cli.terminal;

/** Words for a command line that the user will paste into a POSIX shell. */
public final class ShellWords {
  private ShellWords() {}

  public static String quote(String word) {
    return word.matches("[\\w.,:/+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
