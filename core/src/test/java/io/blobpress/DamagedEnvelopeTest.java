package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.format.Codec;
import io.blobpress.testing.Samples;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedEnvelopeTest {
  private final Blobpress press =
      Blobpress.builder().dictionariesFromClasspath("golden/dictionaries").build();

  @AfterEach
  void close() {
    press.close();
  }

  /** Envelopes of every codec, and with a dictionary. */
  private List<byte[]> envelopes() {
    List<byte[]> envelopes = new ArrayList<>();
    for (int seed = 0; seed < 4; seed++) {
      String text = Samples.order(seed).repeat(seed);
      envelopes.add(press.profile("orders").encodeText(text));
      for (Codec codec : Codec.values()) {
        envelopes.add(press.profile("plain").with(p -> p.codec(codec)).encodeText(text));
      }
    }
    assertThat(envelopes).anyMatch(stored -> press.inspect(stored).dictionaryId().isPresent());
    return envelopes;
  }

  @Test
  void decode_everyCut() {
    for (byte[] stored : envelopes()) {
      for (int length = 0; length < stored.length; length++) {
        byte[] cut = Arrays.copyOf(stored, length);
        assertThatThrownBy(() -> press.decode(cut))
            .isInstanceOf(length == 0 ? UnknownFormatException.class : CorruptValueException.class);
      }
    }
  }

  @Test
  void decode_everyFlippedBit() {
    for (byte[] stored : envelopes()) {
      for (int bit = 0; bit < stored.length * 8; bit++) {
        byte[] flipped = stored.clone();
        flipped[bit / 8] ^= (byte) (1 << (bit % 8));
        assertThatThrownBy(() -> press.decode(flipped))
            .isInstanceOfAny(
                CorruptValueException.class,
                UnknownFormatException.class,
                DictionaryException.class);
      }
    }
  }

  @Test
  void decode_everyAppendedByte() {
    for (byte[] stored : envelopes()) {
      for (int extra = 0; extra < 256; extra++) {
        byte[] longer = Arrays.copyOf(stored, stored.length + 1);
        longer[stored.length] = (byte) extra;
        assertThatThrownBy(() -> press.decode(longer)).isInstanceOf(CorruptValueException.class);
      }
    }
  }

  @Test
  void decode_messagesNameTheCause() {
    byte[] stored = press.encodeText(Samples.order(1));
    byte[] wrongSum = stored.clone();
    wrongSum[6]++;

    assertThatThrownBy(() -> press.decode(Arrays.copyOf(stored, 100)))
        .hasMessageContaining("ends after 100 bytes");
    assertThatThrownBy(() -> press.decode(Arrays.copyOf(stored, stored.length + 3)))
        .hasMessageContaining("3 extra bytes");
    assertThatThrownBy(() -> press.decode(wrongSum)).hasMessageContaining("checksum");
  }

  @Test
  void decode_noEnvelope() {
    assertThatThrownBy(() -> press.decode("{\"secret\":1}".getBytes(UTF_8)))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("envelope")
        .hasMessageNotContaining("secret");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x83, 0xC3, 0x03, 0x44, 0x47, 0x4A})
  void decode_unknownDescriptor(int descriptor) {
    byte[] stored = press.encodeText(Samples.order(1));
    stored[2] = (byte) descriptor;
    assertThatThrownBy(() -> press.decode(stored))
        .isInstanceOf(UnknownFormatException.class)
        .hasMessageContaining("newer release");
  }

  @ParameterizedTest
  @ValueSource(strings = {"40", "41", "42", "43"})
  void decode_twentyBytesThatClaim200MbAllocateNoSuchThing(String descriptor) {
    // 200,000,000 as a varint, a checksum, and a payload that has the shape of a zstd frame.
    byte[] stored =
        HexFormat.of()
            .parseHex(
                "c1df" + descriptor + "8084af5f" + "00000000" + "00a8" + "250000" + "01020304");
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();

    assertThat(stored).hasSize(20);
    assertThat(press.inspect(stored).originalSize()).hasValue(200_000_000);
    assertThatThrownBy(() -> press.decode(stored)).isInstanceOf(CorruptValueException.class);
    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(50_000_000);
  }

  @Test
  void maxValueSize_holdsOnWriteAsOnRead() {
    try (Blobpress small = Blobpress.builder().maxValueSize(1000).build()) {
      assertThat(small.decode(small.encode(new byte[1000]))).hasSize(1000);
      assertThatThrownBy(() -> small.encode(new byte[1001]))
          .isInstanceOf(ValueTooLargeException.class)
          .hasMessageContainingAll("1,000", "maxValueSize", "StreamStore");
      assertThatThrownBy(() -> small.decode(press.encode(new byte[1001])))
          .isInstanceOf(ValueTooLargeException.class);
    }
    assertThat(press.maxValueSize()).isEqualTo(256 << 20);
  }
}
