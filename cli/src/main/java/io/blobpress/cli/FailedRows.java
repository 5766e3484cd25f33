package io.blobpress.cli;

import io.blobpress.column.RowFailure;
import java.util.function.Consumer;

/** Tells why rows failed. With a wrong {@code --from} that is every row, so only the first few. */
final class FailedRows implements Consumer<RowFailure> {
  private static final int MAX_TOLD = 20;

  private final Messages messages;
  private long count;

  FailedRows(Messages messages) {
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
