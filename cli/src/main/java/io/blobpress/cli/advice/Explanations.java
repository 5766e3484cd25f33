package io.blobpress.cli.advice;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.error.Diagnosis;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Failures as a sentence or two, with a next step that can be taken on the command line. */
public final class Explanations {
  /** Severities, connection numbers, class names, build numbers and a driver's own advice. */
  private static final Pattern NOISE =
      Pattern.compile(
          "^(FATAL|ERROR): |^\\(conn=-?\\d+\\) |java\\.[\\w.]+: | \\[\\d+-\\d+]|\\. Check .*|\\.$");

  private Explanations() {}

  public static String of(Throwable failure) {
    if (failure instanceof ParameterException usage) {
      return ofUsage(usage);
    }
    if (failure instanceof OutOfMemoryError) {
      return "there is not enough memory; start java with more, such as -Xmx2g";
    }
    if (!(failure instanceof BlobpressException
        || failure instanceof Failure
        || failure instanceof IllegalArgumentException)) {
      return "unexpected " + failure + "; --stack-trace shows where";
    }
    String message = String.valueOf(failure.getMessage());
    Throwable source = failure instanceof IllegalArgumentException ? failure.getCause() : failure;
    if (source instanceof BlobpressException library) {
      String place = library.location().map(location -> location + ": ").orElse("");
      Optional<String> advised = library.diagnosis().flatMap(Explanations::of);
      if (advised.isPresent()) {
        return place + advised.get();
      }
    }
    return failure instanceof DatabaseException database
        ? message.replaceFirst("\\.$", "") + nextStep(database.getCause())
        : message;
  }

  /** A finding with options in place of Java settings; nothing if the library's advice will do. */
  public static Optional<String> of(Diagnosis diagnosis) {
    String advice =
        switch (diagnosis.problem()) {
          case FORMAT_NOT_READ -> "read it with --from " + String.join(",", diagnosis.names());
          case PREFIX_NOT_READ ->
              "read it with --from and --prefix; 'blobpress analyze' proposes both";
          case NO_SIGNATURE ->
              "if it is uncompressed, read it with --from plain; if it is raw deflate, read it with --from deflate; 'blobpress analyze' tries the other formats without a signature";
          case INVALID_TEXT -> "check --charset";
          case NOT_UTF8_FOR_TEXT_COLUMN ->
              "name its charset with --charset, or keep it in a binary column";
          case BYTES_FOR_TEXT_COLUMN ->
              "add a binary column and recompress that with this one as --source, or add --base64";
          case OVER_SIZE_LIMIT -> "only a Java program can raise it";
          case MISSING_TABLES -> "create it with 'blobpress schema --apply'";
          case DIFFERS_FROM_SOURCE ->
              "if every writer still writes that column, run again with --overwrite --never-erase";
          case ERASES_VALUES -> "--never-erase keeps them";
          case LARGE_OBJECT_NUMBERS ->
              "add --large-objects follow to read the objects, or --large-objects ignore if the numbers are the values";
          case MISSING_DICTIONARY -> null;
        };
    return Optional.ofNullable(advice).map(words -> diagnosis.finding() + "; " + words);
  }

  /** What a driver said, to be set into a sentence. */
  public static String inBrackets(DatabaseException failure) {
    return "(" + NOISE.matcher(failure.reason()).replaceAll("") + ")";
  }

  /** Advice for a driver's error. The library's own errors bring theirs. */
  private static String nextStep(SQLException cause) {
    String state = String.valueOf(cause.getSQLState());
    String message = String.valueOf(cause.getMessage());
    if (state.startsWith("08") || state.startsWith("57P")) {
      return ". The connection was lost; run the command again when the server is back.";
    }
    if (state.equals("25006") || state.equals("90097")) {
      return ". This command writes; connect to the primary, and not read-only.";
    }
    if (state.equals("42501")
        || state.equals("90096")
        || message.contains("command denied")
        || message.contains("privilege(s)")) {
      return ". Grant the right, or connect as another user.";
    }
    return "";
  }

  private static String ofUsage(ParameterException usage) {
    if (!(usage instanceof UnmatchedArgumentException unmatched)
        || unmatched.getUnmatched().isEmpty()) {
      return String.valueOf(usage.getMessage());
    }
    // Only the first word: what follows it may be a password.
    String word = unmatched.getUnmatched().get(0).replaceFirst("(?s)=.*", "");
    if (word.startsWith("-p") || word.startsWith("--pass") || word.equals("--pwd")) {
      return "there is no option for the password; give it in BLOBPRESS_PASSWORD, or at the prompt";
    }
    boolean topLevel = usage.getCommandLine().getParent() == null;
    String problem =
        word.startsWith("-")
            ? "there is no option "
            : topLevel ? "there is no command " : "one argument too many: ";
    List<String> similar = unmatched.getSuggestions();
    return problem
        + "'"
        + word
        + "'"
        + (similar.isEmpty() ? "" : "; did you mean '" + similar.get(0) + "'?");
  }
}
