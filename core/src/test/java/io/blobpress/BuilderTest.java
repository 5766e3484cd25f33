package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BuilderTest {
  static Stream<org.junit.jupiter.params.provider.Arguments> badProfiles() {
    return Stream.of(
        bad("1 to 19", p -> p.level(20)),
        bad("1 to 19", p -> p.level(0)),
        bad("deflate takes the levels 1 to 9", p -> p.level(12).codec(Codec.DEFLATE)),
        bad("gzip takes the levels 1 to 9", p -> p.write(Format.GZIP).level(12)),
        bad("minSize", p -> p.minSize(-1)),
        bad("minSavings", p -> p.minSavings(1)),
        bad("minSavings", p -> p.minSavings(Double.NaN)),
        bad("read but not written", p -> p.write(Format.ZIP)),
        bad("Base64 of plain", p -> p.writeBase64(Format.PLAIN)),
        bad("text column", ProfileBuilder::textColumn),
        bad("autoTrain needs", p -> p.codec(Codec.LZ4).autoTrain()));
  }

  private static org.junit.jupiter.params.provider.Arguments bad(
      String message, Consumer<ProfileBuilder> settings) {
    return org.junit.jupiter.params.provider.Arguments.of(message, settings);
  }

  @ParameterizedTest
  @MethodSource("badProfiles")
  void profile_badSettingIsRefusedAtOnce(String message, Consumer<ProfileBuilder> settings) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Blobpress.builder().profile("p", settings))
        .withMessageContaining(message);
  }

  @Test
  void builder_badSettingIsRefusedAtOnce() {
    Blobpress.Builder builder = Blobpress.builder().profile("p", p -> {});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.profile("p", p -> {}))
        .withMessageContaining("twice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.profile(" ", p -> {}))
        .withMessageContaining("profile name");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.maxValueSize(0))
        .withMessageContaining("maxValueSize");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> builder.maxValueSize(Integer.MAX_VALUE))
        .withMessageContaining("1 GiB");
    assertThatIllegalStateException()
        .isThrownBy(() -> builder.defaults(p -> {}))
        .withMessageContaining("before profile()");
    assertThatIllegalStateException()
        .isThrownBy(() -> builder.profile("q", ProfileBuilder::autoTrain).build())
        .withMessageContaining("dictionaries(");
  }

  @Test
  void profile_inheritsTheDefaultsButNotAnotherCodecsLevel() {
    try (Blobpress press =
        Blobpress.builder()
            .defaults(p -> p.level(15).minSize(1000))
            .profile("zlib", p -> p.codec(Codec.DEFLATE))
            .build()) {
      assertThat(press.inspect(press.profile("zlib").encode(new byte[1000])).codec())
          .contains(Codec.DEFLATE);
      assertThat(press.inspect(press.profile("zlib").encode(new byte[999])).codec())
          .contains(Codec.STORED);
      assertThat(press.inspect(press.profile("never configured").encode(new byte[999])).codec())
          .contains(Codec.STORED);
    }
  }
}
