package io.blobpress.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.blobpress.Blobpress;
import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.UnknownFormatException;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.testing.Prerequisites;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Values that real programs wrote. */
class ForeignSamplesTest {
  private record Sample(
      String name, String formats, boolean mustRead, String charset, Path folder) {
    Format format() {
      return Format.valueOf(
          formats.replace("base64,", "").replace('-', '_').toUpperCase(Locale.ROOT));
    }

    boolean isBase64() {
      return formats.startsWith("base64,");
    }

    /**
     * zlib has no size field, and gzip's is the value's size only at the end of a single member.
     */
    boolean statesSize() {
      return format() != Format.ZLIB
          && !name.matches(
              ".*(multi-member|bgzip|zero-padded|no-content-size|skippable|empty-block).*");
    }

    byte[] file(String extension) throws IOException {
      return Files.readAllBytes(folder.resolve(name + extension));
    }

    Profile profile() {
      return Stored.profile(
          p -> {
            p.read(format());
            if (isBase64()) {
              p.readBase64();
            }
          });
    }
  }

  @TestFactory
  Stream<DynamicTest> decode_ownFormatOrEveryFormat() throws IOException {
    return each(
        sample -> true,
        sample -> {
          byte[] stored = sample.file(".bin");
          for (Profile profile : List.of(sample.profile(), Stored.readingAll())) {
            if (sample.name().endsWith("trailing-garbage")) {
              assertThatThrownBy(() -> profile.decode(stored))
                  .isInstanceOf(CorruptValueException.class)
                  .hasMessageContaining("trailing bytes");
            } else {
              assertThat(profile.decode(stored)).isEqualTo(sample.file(".expected"));
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> decodeText_beforeAndAfterRecompression() throws IOException {
    return each(
        sample -> !sample.charset().equals("binary"),
        sample -> {
          Charset charset = Charset.forName(sample.charset().replace("-BOM", ""));
          String text = new String(sample.file(".expected"), charset).replaceFirst("^\uFEFF", "");
          Profile profile = sample.profile().with(p -> p.charset(charset));
          byte[] envelope = profile.recompress(sample.file(".bin")).orElseThrow();

          assertThat(profile.decodeText(sample.file(".bin"))).isEqualTo(text);
          assertThat(Stored.reading().decodeText(envelope)).isEqualTo(text);
          assertThat(Stored.reading().decode(envelope)).isEqualTo(sample.file(".expected"));
        });
  }

  @TestFactory
  Stream<DynamicTest> inspect_namesTheFormatAndTheStatedSize() throws IOException {
    return each(
        sample ->
            sample.mustRead()
                && sample.format() != Format.DEFLATE
                && !sample.name().equals("mssql-empty"),
        sample -> {
          ValueInfo info = Blobpress.builder().build().inspect(sample.file(".bin"));
          long size = sample.file(".expected").length;

          assertThat(info.format()).isEqualTo(sample.format());
          assertThat(info.base64()).isEqualTo(sample.isBase64());
          assertThat(info.originalSize())
              .isEqualTo(sample.statesSize() ? OptionalLong.of(size) : OptionalLong.empty());
          assertThatThrownBy(() -> Stored.reading().decode(sample.file(".bin")))
              .isInstanceOf(UnknownFormatException.class)
              .hasMessageContaining("read(Format." + sample.format().name() + ")");
        });
  }

  private static Stream<DynamicTest> each(Predicate<Sample> filter, ThrowingConsumer<Sample> test)
      throws IOException {
    Path folder = Prerequisites.sharedFolder("foreign");
    return Files.readAllLines(folder.resolve("MANIFEST.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .map(row -> new Sample(row[0], row[1], row[2].equals("read"), row[3], folder))
        .filter(filter)
        .map(sample -> dynamicTest(sample.name(), () -> test.accept(sample)));
  }
}
