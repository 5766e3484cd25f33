package io.blobpress.cli;

import io.blobpress.BlobpressException;
import io.blobpress.DatabaseException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Failures as a sentence or two, with a next step that can be taken on the command line. */
final class Explanations {
  /** The library's advice names Java settings. These are the options that stand for them. */
  private static final List<Map.Entry<String, String>> OPTIONS =
      List.of(
          Map.entry("with BlobpressMigrations or ", "with "),
          Map.entry("read it as bytes, or name its charset in the profile", "check --charset"),
          Map.entry("name its charset in the profile", "name its charset with --charset"),
          Map.entry("with overwrite and neverErase", "with --overwrite --never-erase"),
          Map.entry(": overwrite (erases .*); neverErase", ": --overwrite $1; --never-erase"),
          Map.entry(
              "with this one as its source, or write Base64",
              "with this one as --source, or add --base64"),
          Map.entry("; raise maxValueSize on the builder.*", "; only a Java program can raise it"));

  /** Severities, connection numbers, class names, build numbers and a driver's own advice. */
  private static final Pattern NOISE =
      Pattern.compile(
          "^(FATAL|ERROR): |^\\(conn=-?\\d+\\) |java\\.[\\w.]+: | \\[\\d+-\\d+]|\\. Check .*|\\.$");

  private static final Pattern READ_SETTING = Pattern.compile("add (read\\S+) to the profile");

  private Explanations() {}

  static String of(Throwable failure) {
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
    String message = withOptions(String.valueOf(failure.getMessage()));
    return failure instanceof DatabaseException database
        ? message.replaceFirst("\\.$", "") + nextStep(database.getCause())
        : message;
  }

  /** A message of the library's, with options in place of Java settings. */
  static String withOptions(String original) {
    String message = READ_SETTING.matcher(original).replaceAll(calls -> fromOption(calls.group(1)));
    for (Map.Entry<String, String> option : OPTIONS) {
      message = message.replaceAll(option.getKey(), option.getValue());
    }
    return message;
  }

  private static String fromOption(String calls) {
    String names = calls.replaceAll("read(\\w*\\([A-Z]\\w+\\.)?|[()]", "").toLowerCase(Locale.ROOT);
    return "read it with --from " + names.replace('.', ',').replace('_', '-');
  }

  /** What a driver said, to be set into a sentence. */
  static String inBrackets(DatabaseException failure) {
    return "(" + NOISE.matcher(failure.reason()).replaceAll("") + ")";
  }

  /** The library's own refusals have their next step; a driver's do not. */
  private static String nextStep(SQLException cause) {
    String state = String.valueOf(cause.getSQLState());
    String message = String.valueOf(cause.getMessage());
    if (state.startsWith("08") || state.startsWith("57P")) {
      return ". The connection was lost; run the command again when the server is back.";
    }
    if (state.equals("25006") || state.equals("90097")) {
      return ". This command writes; connect to the primary, and not read-only.";
    }
    if (state.equals("42501") || state.equals("90096") || message.contains("command denied")) {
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
