package io.blobpress.cli;

import io.blobpress.cli.advice.Explanations;
import io.blobpress.cli.analyze.AnalyzeCommand;
import io.blobpress.cli.column.ExportCommand;
import io.blobpress.cli.column.RecompressCommand;
import io.blobpress.cli.column.RetireCommand;
import io.blobpress.cli.column.TrainCommand;
import io.blobpress.cli.column.VerifyCommand;
import io.blobpress.cli.database.DictionariesCommand;
import io.blobpress.cli.database.GetCommand;
import io.blobpress.cli.database.PutCommand;
import io.blobpress.cli.database.SchemaCommand;
import io.blobpress.cli.terminal.Action;
import io.blobpress.cli.terminal.Interruption;
import io.blobpress.cli.terminal.Session;
import io.blobpress.cli.terminal.StandardOutput;
import io.blobpress.cli.value.DecodeCommand;
import io.blobpress.cli.value.EncodeCommand;
import io.blobpress.cli.value.InspectCommand;
import io.blobpress.cli.value.OptionValues;
import io.blobpress.column.LargeObjects;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** Parses the arguments, runs the command, and turns its end into a message and an exit status. */
@Command(
    name = "blobpress",
    synopsisSubcommandLabel = "COMMAND",
    description = "Measures, converts and inspects compressed database columns.",
    subcommands = {
      AnalyzeCommand.class,
      SchemaCommand.class,
      TrainCommand.class,
      RecompressCommand.class,
      VerifyCommand.class,
      ExportCommand.class,
      DictionariesCommand.class,
      RetireCommand.class,
      EncodeCommand.class,
      DecodeCommand.class,
      InspectCommand.class,
      PutCommand.class,
      GetCommand.class
    },
    footerHeading = "%nExamples, where URL is like jdbc:postgresql://HOST/DATABASE?user=NAME:%n",
    footer = {
      "  blobpress analyze rows.jsonl",
      "  blobpress analyze --url \"$URL\" --table events --key id --column body",
      "  blobpress schema --url \"$URL\" --apply",
      "  blobpress train --url \"$URL\" --table events --key id --column body \\",
      "      --from plain",
      "  blobpress recompress --url \"$URL\" --table events --key id --column body \\",
      "      --from plain",
      "  blobpress verify --url \"$URL\" --table events --key id --column body",
      "  blobpress export --url \"$URL\" --table events --key id --column body --id 42",
      "  blobpress dictionaries --url \"$URL\"",
      "  blobpress retire --url \"$URL\" --dictionary 3fa9c210 --column events.body \\%n    --node-refresh 30",
      "  blobpress encode order.json > order.bin",
      "  blobpress decode order.bin",
      "  blobpress inspect order.bin",
      "  blobpress put --url \"$URL\" backups/monday dump.sql",
      "  blobpress get --url \"$URL\" backups/monday > dump.sql",
      "",
      "Exit status: 0 done, 1 the data or the database is at fault, 2 wrong usage."
    })
final class Program {
  private static final int DONE = 0;
  private static final int FAILED = 1;
  private static final int WRONG_USAGE = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(
      names = "--stack-trace",
      scope = ScopeType.INHERIT,
      description = "Show the stack trace of an error.")
  boolean stackTrace;

  private final Session session;
  private String command = "blobpress";

  Program(Session session) {
    this.session = session;
  }

  int run(String... args) {
    List.of(args).forEach(session.secrets()::learnFrom);
    int status = FAILED;
    try {
      status = attempt(args);
      return status;
    } finally {
      session.interruption().finish(status == Interruption.EXIT_STATUS);
    }
  }

  private int attempt(String... args) {
    try {
      execute(args);
      session.out().flush();
      return DONE;
    } catch (StandardOutput.ClosedPipe e) {
      if (session.interruption().isRequested()) {
        return Interruption.EXIT_STATUS;
      }
      return session.messages().toldOfFailure() ? FAILED : DONE;
    } catch (ParameterException e) {
      command = e.getCommandLine().getCommandSpec().qualifiedName();
      return wrongUsage(e);
    } catch (IllegalArgumentException e) {
      return wrongUsage(e);
    } catch (RuntimeException | OutOfMemoryError e) {
      session.out().flushIfPossible();
      if (session.interruption().isRequested()) {
        return Interruption.EXIT_STATUS;
      }
      report(e);
      return FAILED;
    }
  }

  private void execute(String... args) {
    if (String.join("", args).contains("\uFFFD")) {
      throw new IllegalArgumentException(
          "an argument has characters that this locale cannot pass on; set LC_ALL=C.UTF-8");
    }
    ParseResult parsed = parser().parseArgs(args);
    ParseResult chosen = parsed.hasSubcommand() ? parsed.subcommand() : parsed;
    StringWriter text = new StringWriter();
    parsed.commandSpec().commandLine().setOut(new PrintWriter(text));
    if (CommandLine.printHelpIfRequested(parsed)) {
      text.toString().lines().forEach(session.out()::line);
    } else if (chosen.commandSpec().userObject() instanceof Action action) {
      command = chosen.commandSpec().qualifiedName();
      action.run(session);
    } else {
      throw new IllegalArgumentException("name a command; 'analyze' is the one to start with");
    }
  }

  CommandLine parser() {
    CommandLine parser =
        new CommandLine(this)
            .registerConverter(Format.class, name -> OptionValues.parse(Format.class, name))
            .registerConverter(Codec.class, name -> OptionValues.parse(Codec.class, name))
            .registerConverter(
                LargeObjects.class, name -> OptionValues.parse(LargeObjects.class, name))
            .registerConverter(Charset.class, OptionValues::charset)
            // A key or a stream's name may well start with an @.
            .setExpandAtFiles(false)
            .setColorScheme(Help.defaultColorScheme(Help.Ansi.OFF));
    String release = Program.class.getPackage().getImplementationVersion();
    parser.getCommandSpec().version("blobpress " + (release == null ? "(not packaged)" : release));
    for (CommandLine each : parser.getSubcommands().values()) {
      each.getCommandSpec()
          .usageMessage()
          .sortOptions(false)
          .sortSynopsis(false)
          .footerHeading("%nExamples:%n");
    }
    return parser;
  }

  private int wrongUsage(RuntimeException cause) {
    report(cause);
    session.say("See '" + command + " --help'.");
    return WRONG_USAGE;
  }

  private void report(Throwable cause) {
    session.say("blobpress: " + Explanations.of(cause));
    // The parser's own trace would only repeat the arguments, a password perhaps among them.
    if (stackTrace && !(cause instanceof ParameterException)) {
      StringWriter trace = new StringWriter();
      cause.printStackTrace(new PrintWriter(trace));
      trace.toString().replace("\t", "    ").lines().forEach(session.messages()::line);
    }
  }
}
