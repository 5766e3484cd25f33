package io.blobpress.cli.column;

import io.blobpress.ProfileBuilder;
import io.blobpress.cli.database.Database;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.value.FormatList;
import io.blobpress.column.Column;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that reads the values of one column. */
abstract class ColumnCommand implements Action {
  @Mixin ColumnOptions options = new ColumnOptions();

  @Option(
      names = "--from",
      split = ",",
      paramLabel = "F",
      description = "What the column holds beside envelopes: " + FormatList.HELP)
  List<String> from = List.of();

  @Option(names = "--prefix", paramLabel = "HEX", description = FormatList.PREFIX_HELP)
  String prefix = "";

  @Override
  public void run(Session session) {
    FormatList formats = FormatList.parse(from, prefix);
    try (Database open = options.open(session, access())) {
      run(options.find(open, profile -> configure(profile, formats)), open, session);
    }
  }

  abstract void run(Column column, Database open, Session session);

  Database.Access access() {
    return Database.Access.READ;
  }

  void configure(ProfileBuilder profile, FormatList formats) {
    formats.applyTo(profile);
  }
}
