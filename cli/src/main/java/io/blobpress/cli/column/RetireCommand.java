package io.blobpress.cli.column;

import io.blobpress.Blobpress;
import io.blobpress.DictionaryInfo;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.database.DatabaseOptions;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.Units;
import io.blobpress.column.Column;
import io.blobpress.column.Retirement;
import io.blobpress.format.Format;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "retire",
    customSynopsis = {
      "blobpress retire --url URL --dictionary ID --column TABLE.COL",
      "                        --node-refresh SECONDS [OPTIONS]"
    },
    description = {
      "Move every row off a dictionary, and delete it.",
      "It stops the dictionary's use, waits for the nodes, moves the rows, and searches every table"
          + " for any that is left. Unless it is sure, it keeps the dictionary."
    },
    footer =
        "  blobpress retire --url \"$URL\" --dictionary 3fa9c210 --column events.body \\%n    --node-refresh 30")
public final class RetireCommand implements Action {
  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Option(
      names = "--dictionary",
      required = true,
      paramLabel = "ID",
      description = "The dictionary.")
  String id = "";

  @Option(
      names = "--column",
      required = true,
      paramLabel = "TABLE.COL",
      description = "A column that used it, with any SCHEMA. before; once for each.")
  List<String> columns = List.of();

  @Option(
      names = "--key",
      split = ",",
      paramLabel = "COL",
      description = "The columns of a unique index in each table; the primary key if left out.")
  List<String> key = List.of();

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "Whose dictionary the rows get; by default the retired one's profile.")
  @Nullable String profile;

  @Option(
      names = "--node-refresh",
      required = true,
      paramLabel = "SECONDS",
      description = "The longest dictionaryRefresh of any node. Unless a node sets it, it is 30.")
  double nodeRefresh;

  @Option(
      names = "--transaction-timeout",
      paramLabel = "SECONDS",
      description = "How long to wait for open transactions; 300 by default.")
  long transactionTimeout = 300;

  @Option(
      names = "--rate",
      paramLabel = "ROWS",
      description = "Read at most so many rows a second.")
  double rate = Double.POSITIVE_INFINITY;

  @Override
  public void run(Session session) {
    if (!columns.stream().allMatch(name -> name.matches(".+\\..+"))) {
      throw new IllegalArgumentException("give each --column with its table, as in events.body");
    }
    try (Database open = database.open(session, Database.Access.WRITE)) {
      session.interruption().advise("Every row is whole. Run the same command again to go on.");
      Optional<DictionaryInfo> retired =
          open.press().dictionaries().list().stream()
              .filter(each -> each.id().equalsIgnoreCase(id))
              .findAny();
      List<Column> found = columns.stream().map(name -> find(name, open, retired)).toList();
      long moved =
          Retirement.of(id, Duration.ofMillis(Math.round(nodeRefresh * 1000)), found)
              .rowsPerSecond(rate)
              .transactionTimeout(Duration.ofSeconds(transactionTimeout))
              .onStep(session::say)
              .run();
      session.print(
          "Retired dictionary " + id + ", after moving " + Units.count(moved, "row") + ".");
      session.print(
          "Earlier backups, exports and the database's logs still hold it, and the rows in those"
              + " backups need it. Restoring or importing one brings it back; then retire it again.");
      List<String> others =
          open.press().dictionaries().list().stream()
              .filter(
                  each -> retired.map(DictionaryInfo::profile).equals(Optional.of(each.profile())))
              .map(DictionaryInfo::id)
              .toList();
      if (!others.isEmpty()) {
        session.print(
            "Its profile's other dictionaries may hold fragments of the same rows: "
                + String.join(", ", others)
                + ".");
      }
    }
  }

  /** Rows get a phrase model only if they had one, since not every reader may know that codec. */
  private Column find(String name, Database open, Optional<DictionaryInfo> retired) {
    Blobpress press = open.press();
    int dot = name.lastIndexOf('.');
    Column column =
        Column.of(
            press,
            open.dataSource(),
            name.substring(0, dot),
            name.substring(dot + 1),
            key.toArray(String[]::new));
    String writer =
        profile != null
            ? profile
            : retired.map(DictionaryInfo::profile).orElse(column.profile().name());
    return column.withProfile(
        press
            .profile(writer)
            .with(
                settings -> {
                  retired.map(DictionaryInfo::codec).ifPresent(settings::codec);
                  if (column.holdsText()) {
                    settings.writeBase64(Format.BLOBPRESS);
                  }
                }));
  }
}
