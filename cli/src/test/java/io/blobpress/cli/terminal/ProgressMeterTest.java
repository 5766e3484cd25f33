package io.blobpress.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.cli.terminal.ProgressMeter.Unit;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.api.Test;

class ProgressMeterTest {
  private final StringWriter err = new StringWriter();
  private final StandardError messages = new StandardError(new PrintWriter(err), new Secrets());

  @Test
  void describe_onATerminal_hasBarRateAndTimeLeft() {
    assertThat(afterTenSeconds(Unit.ROWS, 80, 2500, 10_000))
        .isEqualTo("Label [#####               ] 25%, 2,500 rows, 250 rows/s, 0:30 left");
  }

  @Test
  void describe_elsewhere_isAPlainLine() {
    assertThat(afterTenSeconds(Unit.BYTES, 0, 2_000_000, 800_000_000))
        .isEqualTo("Label 0%, 2.0 MB, 200.0 kB/s, 1:06:30 left");
  }

  @Test
  void describe_totalUnknownOrPassed_promisesNoTime() {
    assertThat(afterTenSeconds(Unit.ROWS, 80, 50, 0))
        .isEqualTo(afterTenSeconds(Unit.ROWS, 80, 50, 49))
        .isEqualTo("Label 50 rows, 5 rows/s, 0:10 so far");
  }

  @Test
  void describe_anyWidth_neverWraps() {
    for (int width = 1; width < 120; width++) {
      assertThat(afterTenSeconds(Unit.ROWS, width, 123_456_789, 999_999_999))
          .hasSizeLessThan(width);
    }
  }

  @Test
  void line_whileAStatusIsShown_erasesItFirst() {
    messages.status("12345");
    messages.line("note");

    assertThat(err.toString()).isEqualToNormalizingNewlines("\r12345\r       \rnote\n");
  }

  private String afterTenSeconds(Unit unit, int width, long done, long total) {
    try (ProgressMeter meter = new ProgressMeter(messages, "Label", unit, width, false)) {
      meter.update(done, total);
      return meter.describe(10);
    }
  }
}
