package io.blobpress.cli;

/** Words for a command line that the user will paste into a POSIX shell. */
final class Shell {
  private Shell() {}

  static String quote(String word) {
    return word.matches("[\\w.,:/+@-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
