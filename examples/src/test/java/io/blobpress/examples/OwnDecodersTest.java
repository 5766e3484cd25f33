package io.blobpress.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnDecodersTest {
  @ParameterizedTest
  @ValueSource(strings = {"django-session", "lz4-akka", "lz4-k4os-pickle", "lz4-rawblock"})
  void decode_sampleWholeOrCut(String name) throws IOException {
    Path folder = Prerequisites.sharedFolder("foreign-more");
    byte[] stored = Files.readAllBytes(folder.resolve(name + ".bin"));
    try (Blobpress press = OwnDecoders.readingAkka()) {
      Profile journal = press.profile("journal");
      Profile profile =
          switch (name) {
            case "django-session" -> journal.with(p -> p.readWith(OwnDecoders.DJANGO));
            case "lz4-k4os-pickle" -> journal.with(p -> p.readWith(OwnDecoders.K4OS_PICKLE));
            case "lz4-rawblock" -> journal.with(p -> p.readWith(OwnDecoders.BARE_LZ4));
            default -> journal;
          };

      assertThat(profile.decode(stored))
          .isEqualTo(Files.readAllBytes(folder.resolve(name + ".expected")));
      assertThatThrownBy(() -> profile.decode(Arrays.copyOf(stored, 20)))
          .isInstanceOf(CorruptValueException.class);
    }
  }
}
