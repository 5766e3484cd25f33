package io.blobpress.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that says what a column holds beside envelopes. */
final class FromOption {
  @Option(
      names = "--from",
      split = ",",
      paramLabel = "F",
      description = "What the column holds beside envelopes: " + FormatList.HELP)
  List<String> names = new ArrayList<>();

  FormatList parse() {
    return FormatList.parse(names);
  }
}
