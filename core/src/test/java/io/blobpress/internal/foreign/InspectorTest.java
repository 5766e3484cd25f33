package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.base64;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.join;
import static io.blobpress.internal.foreign.Stored.order;
import static io.blobpress.internal.foreign.Stored.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.blobpress.Blobpress;
import io.blobpress.UnknownFormatException;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class InspectorTest {
  private static final byte[] ORDER = order(1);

  private final Blobpress press = Blobpress.builder().build();

  @ParameterizedTest
  @EnumSource(
      to = "ZIP",
      mode = EnumSource.Mode.EXCLUDE,
      names = {"PLAIN", "DEFLATE"})
  void inspect_bareOrInBase64(Format format) {
    byte[] bare = format == Format.ZSTD ? Zstd.compress(ORDER) : as(format, ORDER);
    for (byte[] stored : List.of(bare, base64(bare))) {
      assertThat(press.inspect(stored))
          .isEqualTo(
              new ValueInfo(
                  format,
                  stored != bare,
                  Optional.of(
                      format == Format.BLOBPRESS || format == Format.ZSTD
                          ? Codec.ZSTD
                          : Codec.DEFLATE),
                  stored.length,
                  format == Format.ZLIB ? OptionalLong.empty() : OptionalLong.of(ORDER.length),
                  Optional.empty(),
                  format == Format.ZIP ? Optional.of("value.json") : Optional.empty()));
    }
    assertThat(press.inspect(Arrays.copyOf(bare, 16)).format()).isEqualTo(format);
  }

  @Test
  void inspect_gzipFileName() {
    byte[] stored = Stored.gzipWithFlags(0x1E, ORDER);

    assertThat(press.inspect(stored).fileName()).contains("größe.json");
    assertThat(press.inspect(hex("1f8b 08 08 00000000 00 00 e9 00")).fileName()).contains("é");
    assertThat(press.inspect(Arrays.copyOf(stored, 16)).format()).isEqualTo(Format.GZIP);
  }

  @Test
  void inspect_gzipWhoseLastBytesAreNotItsSize() {
    for (byte[] original : List.of(ORDER, utf8("abc"))) {
      byte[] gzip = as(Format.GZIP, original);
      assertThat(press.inspect(join(gzip, gzip)).originalSize()).isEmpty();
      for (int padding = 1; padding < 20; padding++) {
        assertThat(press.inspect(join(gzip, new byte[padding])).originalSize()).isEmpty();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0xDFC1, 0x8B1F, 0x0178})
  void inspect_lengthPrefixThatSpellsAMagic(int length) {
    for (Format format : List.of(Format.LENGTH_GZIP, Format.MYSQL)) {
      assertThat(press.inspect(as(format, new byte[length])).format()).isEqualTo(format);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{}", "x^2 + y", "H4sI is not gzip"})
  void inspect_text(String text) {
    assertThatThrownBy(() -> press.inspect(utf8(text)))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("plain text");
  }
}
