package io.blobpress.cli.terminal;

/** A command whose options have been parsed. */
public interface Action {
  /**
   * Does the command's work.
   *
   * @throws IllegalArgumentException for wrong usage
   * @throws Failure if the data or the database is at fault
   */
  void run(Session session);
}
