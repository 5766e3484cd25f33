package io.blobpress.cli.terminal;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.Map;

/** One run's surroundings: its streams, its terminal and its environment variables. */
public record Session(
    InputStream in,
    StandardOutput out,
    StandardError messages,
    Terminal terminal,
    Map<String, String> environment,
    Secrets secrets,
    Interruption interruption) {

  public static Session of(
      InputStream in,
      OutputStream out,
      PrintWriter err,
      Terminal terminal,
      Map<String, String> environment) {
    Secrets secrets = new Secrets();
    StandardError messages = new StandardError(err, secrets);
    StandardOutput output = new StandardOutput(out, terminal);
    return new Session(
        in, output, messages, terminal, environment, secrets, new Interruption(messages));
  }

  /** Prints a line of the command's result, to standard output. */
  public void print(String line) {
    out.line(line);
  }

  /** Prints a message for the user, to standard error. */
  public void say(String message) {
    messages.line(message);
  }

  /** Starts to show progress. */
  public ProgressMeter progress(String label, ProgressMeter.Unit unit) {
    return meter(label, unit).start();
  }

  /** Like {@link #progress}, but shows nothing if it would be drawn amid the command's output. */
  public ProgressMeter progressBesideOutput(String label, ProgressMeter.Unit unit) {
    return terminal.showsOutput() ? meter(label, unit) : progress(label, unit);
  }

  private ProgressMeter meter(String label, ProgressMeter.Unit unit) {
    return new ProgressMeter(
        messages, label, unit, terminal.messageWidth(), terminal.showsUnicode());
  }
}
