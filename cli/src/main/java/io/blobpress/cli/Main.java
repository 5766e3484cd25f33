package io.blobpress.cli;

import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.SystemTerminal;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.logging.LogManager;

/** The {@code blobpress} program. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with 0 if it was done, 1 if it failed and 2 for wrong usage. */
  public static void main(String[] args) {
    // Failures reach the user as messages. The drivers would log them too, with the whole URL.
    LogManager.getLogManager().reset();
    Session session =
        Session.of(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new PrintWriter(System.err, true, Charset.defaultCharset()),
            new SystemTerminal(),
            System.getenv());
    Runtime.getRuntime().addShutdownHook(new Thread(session.interruption()::request));
    System.exit(new Program(session).run(args));
  }
}
