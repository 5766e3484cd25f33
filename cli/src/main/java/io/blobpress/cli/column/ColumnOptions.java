package io.blobpress.cli.column;

import io.blobpress.ProfileBuilder;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.database.DatabaseOptions;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.ShellWords;
import io.blobpress.column.Column;
import io.blobpress.column.LargeObjects;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that name a column. */
public final class ColumnOptions {
  public static final String SYNOPSIS = "--url URL --table TABLE --column COL [OPTIONS]";

  @Mixin public DatabaseOptions database = new DatabaseOptions();

  @Option(names = "--table", paramLabel = "[SCHEMA.]TABLE", description = "The table.")
  @Nullable String table;

  @Option(
      names = "--key",
      split = ",",
      paramLabel = "COL",
      description = "The columns of a unique index; the primary key if left out.")
  List<String> key = new ArrayList<>();

  @Option(names = "--column", paramLabel = "COL", description = "The column of values.")
  public @Nullable String column;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "The name in the application's @Compressed; the table's by default.")
  public @Nullable String profile;

  @Option(
      names = "--large-objects",
      paramLabel = "HOW",
      description =
          "For a text column of PostgreSQL's large-object numbers: follow them, or ignore that.")
  @Nullable LargeObjects largeObjects;

  public boolean isAnyGiven() {
    return database.url != null || table != null || column != null || !key.isEmpty();
  }

  /** Checks the options first, so that wrong usage fails before the password prompt. */
  public Database open(Session session, Database.Access access) {
    table();
    column();
    return database.open(session, access);
  }

  /** Returns the column, with these changes to the default settings of its profile. */
  public Column find(Database open, Consumer<ProfileBuilder> settings) {
    String[] keyColumns = key.stream().map(String::strip).toArray(String[]::new);
    Column found =
        key.isEmpty()
            ? Column.forSampling(open.press(), open.dataSource(), table(), column())
            : Column.of(open.press(), open.dataSource(), table(), column(), keyColumns);
    if (largeObjects != null) {
      found = found.withLargeObjects(largeObjects);
    }
    return found.withProfile(
        (profile == null ? found.profile() : open.press().profile(profile)).with(settings));
  }

  String table() {
    return required(table, "--table");
  }

  public String column() {
    return required(column, "--column");
  }

  /** Returns these options for another command on a column, with variables for the credentials. */
  public String spelledFor(String valueColumn) {
    return database.spelled()
        + " --table "
        + ShellWords.quote(table())
        + (key.isEmpty() ? "" : " --key " + ShellWords.quote(String.join(",", key)))
        + " --column "
        + ShellWords.quote(valueColumn)
        + (profile == null ? "" : " --profile " + ShellWords.quote(profile));
  }

  /** Returns what another command needs to read this column's numbers as this one does. */
  public String spelledLargeObjects() {
    return largeObjects == null ? "" : " --large-objects " + largeObjects;
  }

  private static String required(@Nullable String value, String option) {
    if (value == null) {
      throw new IllegalArgumentException(
          option + " is missing; a column is named by --url, --table, --key and --column");
    }
    return value;
  }
}
