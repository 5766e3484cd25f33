package io.blobpress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.BlobpressListener.Outcome;
import io.blobpress.format.Codec;
import io.blobpress.testing.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatsTest {
  @Test
  void stats_countValuesBytesReasonsAndFailures() {
    try (Blobpress press = Blobpress.builder().profile("p", p -> p.minSavings(0.5)).build()) {
      Profile profile = press.profile("p");
      ProfileStats before = profile.stats();
      byte[] compressed = profile.encode(new byte[1000]);
      int stored =
          compressed.length
              + profile.encode(new byte[5]).length
              + profile.encode(Arrays.copyOf(Samples.noise(600, 1), 1000)).length;
      profile.decode(compressed);
      assertThatThrownBy(() -> profile.decode(Arrays.copyOf(compressed, 12)))
          .isInstanceOf(CorruptValueException.class);

      ProfileStats stats = press.stats().get("p");
      assertThat(stats.written()).isEqualTo(new ProfileStats.Traffic(3, 2005, stored));
      assertThat(stats.read()).isEqualTo(new ProfileStats.Traffic(1, 1000, compressed.length));
      assertThat(stats.outcomes())
          .contains(
              entry(Outcome.COMPRESSED, 1L),
              entry(Outcome.TOO_SMALL, 1L),
              entry(Outcome.INCOMPRESSIBLE, 1L));
      assertThat(stats.failures())
          .contains(entry(Operation.DECODE, 1L), entry(Operation.ENCODE, 0L));
      assertThat(before.written().values()).isZero();
      assertThat(press.stats().get(Blobpress.DEFAULT_PROFILE).written().values()).isZero();
    }
  }

  @Test
  void listener_hearsEverythingThoughAnotherThrows() {
    List<String> heard = new ArrayList<>();
    BlobpressListener broken =
        new BlobpressListener() {
          @Override
          public void onDecode(String profile, int originalSize, int storedSize) {
            throw new IllegalStateException("a listener that this test breaks on purpose");
          }
        };
    BlobpressListener recording =
        new BlobpressListener() {
          @Override
          public void onEncode(String profile, int originalSize, int storedSize, Outcome outcome) {
            heard.add(profile + " wrote " + originalSize + " as " + storedSize + " " + outcome);
          }

          @Override
          public void onDecode(String profile, int originalSize, int storedSize) {
            heard.add(profile + " read " + originalSize + " from " + storedSize);
          }

          @Override
          public void onFailure(String profile, Operation operation, BlobpressException failure) {
            heard.add(profile + " failed to " + operation);
          }
        };
    try (Blobpress press =
        Blobpress.builder()
            .defaults(p -> p.codec(Codec.STORED))
            .listener(broken)
            .listener(recording)
            .build()) {
      assertThat(press.decodeText(press.encodeText("abc"))).isEqualTo("abc");
      assertThatThrownBy(() -> press.encodeText("\ud83d"))
          .isInstanceOf(SerializationException.class);
    }

    assertThat(heard)
        .containsExactly(
            "default wrote 3 as 11 COMPRESSION_OFF",
            "default read 3 from 11",
            "default failed to ENCODE");
  }
}
