package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.format.Codec;
import io.blobpress.format.ValueInfo;
import io.blobpress.testing.Samples;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest {
  private final Blobpress press = Blobpress.builder().build();

  @AfterEach
  void close() {
    press.close();
  }

  @ParameterizedTest
  @EnumSource(Codec.class)
  void encode_anyBytesComeBackAndGrowByTheHeaderAtMost(Codec codec) {
    Random random = new Random(1);
    for (int i = 0; i < 400; i++) {
      int level = codec.minLevel() + random.nextInt(codec.maxLevel() - codec.minLevel() + 1);
      Profile profile = press.profile("p").with(p -> p.codec(codec).level(level).minSize(0));
      byte[] value = mixed(random, i < 70 ? i : random.nextInt(1 << random.nextInt(15)));
      byte[] stored = profile.encode(value);

      assertThat(press.decode(stored)).isEqualTo(value);
      assertThat(stored.length - value.length).isLessThanOrEqualTo(9);
    }
  }

  @ParameterizedTest
  @EnumSource(Codec.class)
  void encode_lengthsAroundEachBoundary(Codec codec) {
    Profile profile = press.profile("p").with(p -> p.codec(codec));
    for (int boundary : new int[] {1 << 7, 1 << 14, 1 << 17, 1 << 21, 1 << 22}) {
      for (int length = boundary - 1; length <= boundary + 1; length++) {
        byte[] value = mixed(new Random(length), length);
        assertThat(Arrays.equals(press.decode(profile.encode(value)), value))
            .as("%d bytes", length)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Codec.class)
  void encode_theMostCompressibleValueIsReadable(Codec codec) {
    byte[] zeros = new byte[20_000_000];
    byte[] stored = press.profile("p").with(p -> p.codec(codec)).encode(zeros);
    assertThat(Arrays.equals(press.decode(stored), zeros)).isTrue();
  }

  @Test
  void encode_anEnvelopeIsWrappedLikeAnyBytes() {
    byte[] envelope = press.encodeText(Samples.order(1));
    assertThat(press.decode(press.encode(envelope))).isEqualTo(envelope);
  }

  @Test
  void encode_buffersKeepTheirPosition() {
    byte[] bytes = Samples.order(1).getBytes(UTF_8);
    ByteBuffer direct = ByteBuffer.allocateDirect(bytes.length).put(bytes).flip();
    CompressedType<ByteBuffer> type = press.type(ByteBuffer.class);
    for (ByteBuffer buffer :
        List.of(
            ByteBuffer.wrap(bytes),
            ByteBuffer.wrap(bytes).asReadOnlyBuffer(),
            direct,
            direct.slice(3, 200))) {
      buffer.position(5).limit(150);
      assertThat(type.decode(type.encode(buffer))).isEqualTo(buffer);
      assertThat(buffer.position()).isEqualTo(5);
    }
  }

  @Test
  void encodeText_anyCharactersComeBack() {
    Random random = new Random(2);
    for (int i = 0; i < 300; i++) {
      int[] codePoints =
          random
              .ints(random.nextInt(200), 0, 1 << (7 + random.nextInt(14)))
              .filter(c -> c < 0xD800 || c > 0xDFFF)
              .toArray();
      String text = new String(codePoints, 0, codePoints.length);
      assertThat(press.decodeText(press.encodeText(text))).isEqualTo(text);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "?", "\uFEFFmark", "\uFFFE", "a\uFFFDb", "\0", "\r\n", "what? 😀?"})
  void encodeText_charactersThatDecodersChange(String text) {
    assertThat(press.decodeText(press.encodeText(text))).isEqualTo(text);
  }

  @Test
  void encodeText_halfASurrogatePair() {
    for (String text : List.of("ab\ud83d", "ab\ud83dc", "ab\ude00\ud83d", "?b\ude00")) {
      assertThatThrownBy(() -> press.encodeText(text))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("index 2");
    }
  }

  @Test
  void decodeText_bytesThatAreNoText() {
    byte[] stored = press.encode(new byte[] {'a', (byte) 0xE9, 'b'});
    assertThatThrownBy(() -> press.decodeText(stored))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("not valid UTF-8 at byte 1");
  }

  @Test
  void inspect_needsOnlyTheHeader() {
    byte[] stored = press.encode(new byte[300_000]);
    ValueInfo info = press.inspect(stored);

    assertThat(info.codec()).contains(Codec.ZSTD);
    assertThat(info.storedSize()).isEqualTo(stored.length);
    assertThat(info.originalSize()).hasValue(300_000);
    assertThat(press.inspect(Arrays.copyOf(stored, 16)).originalSize()).hasValue(300_000);
  }

  /** Runs of noise, of one byte, and of repeats. */
  private static byte[] mixed(Random random, int length) {
    byte[] value = Samples.noise(length, random.nextLong());
    for (int at = 0; at < length && random.nextInt(50) > 0; ) {
      int run = Math.min(length - at, 1 + random.nextInt(Math.max(300, length / 20)));
      switch (random.nextInt(3)) {
        case 0 -> Arrays.fill(value, at, at + run, value[at]);
        case 1 -> System.arraycopy(value, random.nextInt(at + 1), value, at, run);
        default -> {}
      }
      at += run;
    }
    return value;
  }
}
