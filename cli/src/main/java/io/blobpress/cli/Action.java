package io.blobpress.cli;

/** A command whose options have been parsed. */
interface Action {
  /**
   * Does the command's work.
   *
   * @throws IllegalArgumentException for wrong usage
   * @throws Failure if the data or the database is at fault
   */
  void run(Session session);
}
