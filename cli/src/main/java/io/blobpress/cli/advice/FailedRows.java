package io.blobpress.cli.advice;

import io.blobpress.cli.terminal.StandardError;
import io.blobpress.column.RowFailure;
import java.util.function.Consumer;

/** Prints why the first few rows failed. With a wrong {@code --from}, every row fails. */
public final class FailedRows implements Consumer<RowFailure> {
  private static final int MAX_TOLD = 20;

  private final StandardError messages;
  private long count;

  public FailedRows(StandardError messages) {
    this.messages = messages;
  }

  @Override
  public void accept(RowFailure failure) {
    if (++count <= MAX_TOLD) {
      messages.failure(Explanations.of(failure.error()));
    } else if (count == MAX_TOLD + 1) {
      messages.line("More rows failed; only the first " + MAX_TOLD + " are explained.");
    }
  }
}
