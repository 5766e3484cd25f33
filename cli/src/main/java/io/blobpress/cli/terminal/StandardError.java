package io.blobpress.cli.terminal;

import java.io.PrintWriter;

/** Standard error: messages without secrets or control codes, and a status line below them. */
public final class StandardError {
  private final PrintWriter writer;
  private final Secrets secrets;
  private int statusLength;
  private boolean toldOfFailure;

  StandardError(PrintWriter writer, Secrets secrets) {
    this.writer = writer;
    this.secrets = secrets;
  }

  public synchronized void line(String message) {
    clearStatus();
    writer.println(Escapes.line(secrets.hide(message)));
    writer.flush();
  }

  /** Like {@link #line}, for a failure that does not end the command at once. */
  public synchronized void failure(String message) {
    toldOfFailure = true;
    line(message);
  }

  public synchronized boolean toldOfFailure() {
    return toldOfFailure;
  }

  /** Draws a line over the last one drawn. Only for a terminal. */
  synchronized void status(String text) {
    writer.print("\r" + text + " ".repeat(Math.max(0, statusLength - text.length())));
    writer.flush();
    statusLength = text.length();
  }

  public synchronized void clearStatus() {
    if (statusLength > 0) {
      // Two more, for the ^C that the terminal may have echoed.
      writer.print("\r" + " ".repeat(statusLength + 2) + "\r");
      writer.flush();
      statusLength = 0;
    }
  }
}
