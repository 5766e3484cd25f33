package io.blobpress.cli.value;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that says what a column holds beside envelopes. */
public final class FromOption {
  @Option(
      names = "--from",
      split = ",",
      paramLabel = "F",
      description = "What the column holds beside envelopes: " + FormatList.HELP)
  public List<String> names = new ArrayList<>();

  public FormatList parse() {
    return FormatList.parse(names);
  }
}
