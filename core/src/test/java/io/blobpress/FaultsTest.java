package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.error.Diagnosis;
import io.blobpress.internal.Fault;
import io.blobpress.internal.failure.Faults;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FaultsTest {
  @ParameterizedTest
  @EnumSource(Fault.Kind.class)
  void toException_anyKind_isWhatTheRootPackageThrows(Fault.Kind kind) {
    Exception cause = new IOException();
    Fault fault = new Fault(kind, "found", cause).advise(Diagnosis.Problem.OVER_SIZE_LIMIT, "mend");

    BlobpressException exception = Faults.toException(fault);

    assertThat(exception).hasSameClassAs(BlobpressException.of(fault)).hasMessage("found; mend");
    assertThat(exception.getCause()).isSameAs(cause);
    assertThat(exception.diagnosis()).contains(fault.diagnosis());
  }
}
