package io.blobpress.cli;

import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the program in this JVM, in surroundings that a test sets. */
final class Cli implements Terminal {
  final Map<String, String> environment = new HashMap<>();
  InputStream in = InputStream.nullInputStream();
  OutputStream out;
  boolean outputOnTerminal;
  String typedPassword;
  volatile Session session;

  static Result run(Object... arguments) {
    return new Cli().execute(arguments);
  }

  static Result pipe(byte[] input, Object... arguments) {
    Cli cli = new Cli();
    cli.in = new ByteArrayInputStream(input);
    return cli.execute(arguments);
  }

  /** Returns arguments as strings, with any lists among them spread out. */
  static List<String> words(Object... arguments) {
    return Stream.of(arguments)
        .flatMap(each -> each instanceof List<?> list ? list.stream() : Stream.of(each))
        .map(Object::toString)
        .toList();
  }

  Result execute(Object... arguments) {
    ByteArrayOutputStream captured = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    session = Session.of(in, out == null ? captured : out, new PrintWriter(err), this, environment);
    int status = new Program(session).run(words(arguments).toArray(String[]::new));
    return new Result(status, captured.toByteArray(), err.toString());
  }

  /** Presses Ctrl-C, and returns when the program can know of it. */
  void interrupt() {
    new Thread(session.interruption()::request).start();
    while (!session.interruption().isRequested()) {
      Thread.onSpinWait();
    }
  }

  /** Presses Ctrl-C at the first output, and returns what gets written. */
  ByteArrayOutputStream interruptOnOutput() {
    ByteArrayOutputStream written =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] bytes, int offset, int length) {
            super.write(bytes, offset, length);
            interrupt();
          }
        };
    out = written;
    return written;
  }

  @Override
  public boolean showsOutput() {
    return outputOnTerminal;
  }

  @Override
  public int messageWidth() {
    return 0;
  }

  @Override
  public boolean showsUnicode() {
    return false;
  }

  @Override
  public Optional<String> askSecret(String prompt) {
    return Optional.ofNullable(typedPassword);
  }
}
