package io.blobpress.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class ProgramTest {
  @Test
  void help_hasAnExampleOfEachCommandThatParses() {
    String overview = Cli.run("--help").succeeded().out();
    for (String command : new CommandLine(new Program(null)).getSubcommands().keySet()) {
      assertExamplesParse(command, Cli.run(command, "--help").succeeded().out());
      assertExamplesParse(command, overview);
    }
  }

  private static void assertExamplesParse(String command, String help) {
    List<String> examples =
        Pattern.compile("(?m)^ +blobpress (" + command + " [^>\n]*)")
            .matcher(help.substring(help.indexOf("Example")).replace("\\\n", ""))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(examples).as(command).isNotEmpty();
    for (String example : examples) {
      new Program(null).parser().parseArgs(example.strip().split(" +", -1));
    }
  }

  @Test
  void run_wrongUsage() {
    Cli.run().failed(2, "name a command", "blobpress --help");
    Cli.run("analyse").failed(2, "no command 'analyse'", "did you mean 'analyze'");
    Cli.run("verify", "--colum", "x").failed(2, "--column", "blobpress verify --help");
    Cli.run("verify", "--url", "jdbc:h2:mem:", "--table", "t").failed(2, "--column is missing");
    Cli.run("schema").failed(2, "--url is missing");
    Cli.run("analyze").failed(2, "either");
    Cli.run("analyze", "rows.jsonl", "--table", "t").failed(2, "either");
    Cli.run("get", "--url", "jdbc:h2:mem:", "gr\uFFFDsse").failed(2, "locale");
  }

  @Test
  void run_stackTraceOnlyWhenAsked() {
    Cli.run("decode", "absent").failed(1, "no such file");
    assertThat(Cli.run("decode", "--stack-trace", "absent").err()).contains("at io.blobpress");
  }

  @Test
  void run_closedPipe_endsQuietly() {
    Result result = helpInto("Broken pipe");

    assertThat(result.succeeded().err()).isEmpty();
  }

  @Test
  void run_fullDisk_isAFailure() {
    helpInto("No space left on device").failed(1, "incomplete", "No space left");
  }

  private static Result helpInto(String error) {
    Cli cli = new Cli();
    cli.out =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException(error);
          }
        };
    return cli.execute("--help");
  }
}
