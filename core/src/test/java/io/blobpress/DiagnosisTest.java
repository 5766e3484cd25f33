package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Prerequisites;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DiagnosisTest {
  private static final Pattern STRING =
      Pattern.compile("(?s)\"\"\".*?\"\"\"|\"(?:[^\"\\\\\\n]|\\\\.)*+\"");
  private static final Pattern COMMAND_LINE =
      Pattern.compile(
          "--[a-z]|blobpress (analyze|schema|train|recompress|verify|export|dictionaries|encode|decode|inspect|put|get)\\b");

  @AutoClose private final Blobpress press = Blobpress.builder().maxValueSize(10_000).build();

  @Test
  void diagnosis_ofAValue_namesTheProblem() {
    byte[] gzip =
        press.profile("g").with(p -> p.writeBase64(Format.GZIP)).encodeText(Samples.order(1));

    assertDiagnosis(() -> press.decode(gzip), Problem.FORMAT_NOT_READ, "gzip", "base64");
    assertDiagnosis(() -> press.decode("words".getBytes(UTF_8)), Problem.FORMAT_NOT_READ, "plain");
    assertDiagnosis(() -> press.decode(new byte[] {0, 1, -1, 7}), Problem.NO_SIGNATURE);
    assertDiagnosis(() -> press.decodeText(press.encode(new byte[] {-1})), Problem.INVALID_TEXT);
    assertDiagnosis(() -> press.encode(new byte[10_001]), Problem.OVER_SIZE_LIMIT);
  }

  @DatabaseTest
  void diagnosis_tablesNotCreated(TestDatabase db) {
    try (Blobpress unmigrated = Blobpress.builder().dictionaries(db.dataSource()).build()) {
      assertDiagnosis(() -> unmigrated.dictionaries().list(), Problem.MISSING_TABLES);
    }
  }

  @Test
  void messages_ofCore_nameNoFlagOrCommand() throws IOException {
    List<String> strings = new ArrayList<>();
    try (Stream<Path> files =
        Files.walk(Prerequisites.projectRoot().resolve("core/src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        STRING
            .matcher(Files.readString(file))
            .results()
            .map(MatchResult::group)
            .forEach(strings::add);
      }
    }

    assertThat(strings).anyMatch(text -> text.contains("BlobpressMigrations"));
    assertThat(strings).filteredOn(COMMAND_LINE.asPredicate()).isEmpty();
  }

  private static void assertDiagnosis(Runnable call, Problem problem, String... names) {
    BlobpressException failure = catchThrowableOfType(BlobpressException.class, call::run);
    Diagnosis diagnosis = failure.diagnosis().orElseThrow();
    assertThat(diagnosis.problem()).isEqualTo(problem);
    assertThat(diagnosis.names()).containsExactly(names);
    assertThat(failure.reason()).startsWith(diagnosis.finding() + "; ");
  }
}
