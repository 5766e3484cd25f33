package io.blobpress.cli.terminal;

import java.util.Optional;

/** What is on the other side of the standard streams. */
public interface Terminal {
  /** Whether standard output goes straight to a person. */
  boolean showsOutput();

  /** The columns of the terminal that shows standard error; 0 if it goes elsewhere. */
  int messageWidth();

  /** Whether block characters can be shown. */
  boolean showsUnicode();

  /** Asks for a line without echoing it; nothing if there is nobody to ask. */
  Optional<String> askSecret(String prompt);
}
