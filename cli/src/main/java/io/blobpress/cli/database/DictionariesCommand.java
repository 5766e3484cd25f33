package io.blobpress.cli.database;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.blobpress.Dictionaries;
import io.blobpress.DictionaryInfo;
import io.blobpress.cli.database.Database.Access;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Failure;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.StandardError;
import io.blobpress.cli.terminal.TextTable;
import io.blobpress.cli.terminal.Units;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "dictionaries",
    customSynopsis = "blobpress dictionaries --url URL [OPTIONS]",
    description = {
      "List, activate, export and import dictionaries.",
      "A dictionary holds fragments of real rows: protect an export as you do the rows."
    },
    footer = {
      "  blobpress dictionaries --url \"$URL\"",
      "  blobpress dictionaries --url \"$URL\" --activate 3fa9c210",
      "  blobpress dictionaries --url \"$URL\" --export ./dictionaries"
    })
public final class DictionariesCommand implements Action {
  @Mixin DatabaseOptions database = new DatabaseOptions();

  @Option(names = "--json", description = "Print the list as JSON.")
  boolean json;

  @Option(names = "--activate", paramLabel = "ID", description = "Write with this dictionary.")
  @Nullable String activate;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "The profile for --activate; by default the one it was trained for.")
  @Nullable String profile;

  @Option(
      names = "--deactivate",
      paramLabel = "PROFILE",
      description = "Make this profile write without a dictionary.")
  @Nullable String deactivate;

  @Option(names = "--export", paramLabel = "FOLDER", description = "Write them all to a folder.")
  @Nullable Path exportTo;

  @Option(
      names = "--import",
      paramLabel = "FOLDER",
      description = "Store those of an export that are missing.")
  @Nullable Path importFrom;

  @Override
  public void run(Session session) {
    if (Stream.of(activate, deactivate, exportTo, importFrom).filter(Objects::nonNull).count()
        > 1) {
      throw new IllegalArgumentException(
          "give only one of --activate, --deactivate, --export and --import");
    }
    if (profile != null && activate == null) {
      throw new IllegalArgumentException("--profile goes with --activate");
    }
    boolean writes = activate != null || deactivate != null || importFrom != null;
    try (Database open = database.open(session, writes ? Access.WRITE : Access.READ)) {
      Dictionaries dictionaries = open.press().dictionaries();
      act(dictionaries, session.messages());
      List<DictionaryInfo> all = dictionaries.list();
      if (json) {
        session.out().json(toJson(all));
      } else if (all.isEmpty()) {
        session.say("There are no dictionaries yet; 'blobpress train' makes one.");
      } else {
        toTable(all).print(session.out());
      }
    }
  }

  private void act(Dictionaries dictionaries, StandardError messages) {
    if (activate != null) {
      String name = profile != null ? profile : trainedFor(activate, dictionaries);
      dictionaries.activate(name, activate);
      messages.line("Profile " + name + " now writes with dictionary " + activate + ".");
    } else if (deactivate != null) {
      if (dictionaries.list().stream().noneMatch(info -> info.activeFor().contains(deactivate))) {
        messages.line("Profile " + deactivate + " has no active dictionary; nothing was changed.");
        return;
      }
      dictionaries.deactivate(deactivate);
      messages.line("Profile " + deactivate + " now writes without a dictionary.");
    } else if (exportTo != null) {
      String count = Units.count(dictionaries.exportTo(exportTo), "dictionary");
      messages.line("Exported " + count + " to " + exportTo + "; protect them as you do the rows.");
    } else if (importFrom != null) {
      messages.line(
          "Imported " + Units.count(dictionaries.importFrom(importFrom), "dictionary") + ".");
    }
  }

  private static String trainedFor(String id, Dictionaries dictionaries) {
    for (DictionaryInfo info : dictionaries.list()) {
      if (info.id().equalsIgnoreCase(id)) {
        return info.profile();
      }
    }
    throw new Failure("there is no dictionary " + id + "; leave out --activate to list them");
  }

  private static ArrayNode toJson(List<DictionaryInfo> all) {
    ArrayNode array = JsonNodeFactory.instance.arrayNode();
    for (DictionaryInfo info : all) {
      ArrayNode activeFor =
          array
              .addObject()
              .put("id", info.id())
              .put("profile", info.profile())
              .put("size", info.size())
              .put("ratio", info.ratio())
              .put("createdAt", info.createdAt().toString())
              .put("codec", info.codec().toString())
              .putArray("activeFor");
      info.activeFor().forEach(activeFor::add);
    }
    return array;
  }

  private static TextTable toTable(List<DictionaryInfo> all) {
    TextTable table =
        new TextTable("llrrlll")
            .row("id", "trained for", "size", "ratio", "created", "codec", "active for");
    for (DictionaryInfo info : all) {
      table.row(
          info.id(),
          info.profile(),
          Units.bytes(info.size()),
          Units.ratio(info.ratio()),
          info.createdAt().truncatedTo(ChronoUnit.SECONDS).toString(),
          info.codec().toString(),
          String.join(", ", info.activeFor()));
    }
    return table;
  }
}
