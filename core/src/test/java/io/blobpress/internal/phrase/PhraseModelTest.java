package io.blobpress.internal.phrase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdDictCompress;
import com.github.luben.zstd.ZstdDictDecompress;
import io.blobpress.testing.Samples;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PhraseModelTest {
  private static final byte[] STORED = PhraseTrainer.train(Samples.orders(500));
  private static final PhraseModel MODEL = PhraseModel.parse(STORED);
  private static final byte[] ORDER = Samples.order(7001).getBytes(UTF_8);

  @Test
  void roundTrip_anyBytesWithAnyModel() {
    for (int seed = 0; seed < 300; seed++) {
      Checks checks = Checks.of(RandomModels.model(seed));
      Random random = new Random(seed);
      for (int i = 0; i < 10; i++) {
        checks.roundTrip(RandomModels.value(random, random.nextInt(1 << i)));
      }
      checks.roundTrip(Samples.noise(100, seed));
    }
  }

  @Test
  void roundTrip_longestValue() {
    Checks.of(STORED).roundTrip(RandomModels.value(new Random(1), PhraseModel.MAX_LENGTH));
  }

  @Test
  void roundTrip_manyThreadsAndTwoModels() {
    List<PhraseModel> models = List.of(MODEL, PhraseModel.parse(RandomModels.model(1)));
    List<byte[]> values = Samples.orders(2000);
    List<byte[]> alone =
        IntStream.range(0, 2000)
            .mapToObj(i -> Checks.payload(models.get(i % 2), values.get(i)))
            .toList();
    ExecutorService threads = Executors.newFixedThreadPool(70);
    try {
      List<Future<Boolean>> results =
          IntStream.range(0, 2000)
              .mapToObj(
                  i ->
                      threads.submit(
                          () ->
                              Arrays.equals(
                                      alone.get(i),
                                      Checks.payload(models.get(i % 2), values.get(i)))
                                  && Arrays.equals(
                                      values.get(i),
                                      models
                                          .get(i % 2)
                                          .decompress(alone.get(i), 0, values.get(i).length))))
              .toList();
      assertThat(results).allSatisfy(result -> assertThat(result.get()).isTrue());
    } finally {
      threads.shutdownNow();
    }
  }

  @Test
  void compress_emptyValueTakesNoBytes() {
    assertThat(Checks.of(STORED).roundTrip(new byte[0])).isEmpty();
  }

  @Test
  void compress_keepsToItsPartOfTheBufferAtEveryLimit() {
    byte[] payload = Checks.payload(MODEL, ORDER);
    for (int limit = 0; limit <= payload.length; limit++) {
      byte[] out = new byte[5 + payload.length];
      Arrays.fill(out, (byte) 0xFF);
      int size = MODEL.compress(ORDER, out, 5, limit);
      assertThat(size).isEqualTo(limit == payload.length ? limit : PhraseModel.GAVE_UP);
      if (size == limit) {
        assertThat(MODEL.decompress(out, 5, ORDER.length)).isEqualTo(ORDER);
      }
      Arrays.fill(out, 5, 5 + limit, (byte) 0xFF);
      assertThat(out).containsOnly(0xFF);
    }
  }

  @Test
  void compress_givesUpEarlyOnNoise() {
    byte[] out = new byte[50_000];
    assertThat(MODEL.compress(Samples.noise(100_000, 1), out, 0, out.length))
        .isEqualTo(PhraseModel.GAVE_UP);
    assertThat(Arrays.copyOfRange(out, 2000, out.length)).containsOnly(0);
  }

  @Test
  void compress_givesUpOnAValueOverTheFormatsLimit() {
    byte[] value = new byte[PhraseModel.MAX_LENGTH + 1];
    assertThat(MODEL.compress(value, value.clone(), 0, value.length))
        .isEqualTo(PhraseModel.GAVE_UP);
  }

  @Test
  void memorySize_growsWithTheModel() {
    assertThat(MODEL.memorySize())
        .isGreaterThan(PhraseModel.parse(PhraseTrainer.train(List.of())).memorySize());
  }

  @Test
  void isModel_neverForAZstdDictionary() {
    assertThat(PhraseModel.isModel(STORED)).isTrue();
    assertThat(PhraseModel.isModel(new byte[] {0x37, (byte) 0xA4, 0x30, (byte) 0xEC, 1})).isFalse();
    assertThat(PhraseModel.isModel(Arrays.copyOf(STORED, 3))).isFalse();
  }

  /** Earlier releases take every stored dictionary for one of zstd's. */
  @Test
  void storedModel_isHarmlessToZstd() {
    try (ZstdDictCompress writing = new ZstdDictCompress(STORED, 3);
        ZstdDictDecompress reading = new ZstdDictDecompress(STORED)) {
      assertThat(Zstd.decompress(Zstd.compress(ORDER, writing), reading, ORDER.length))
          .isEqualTo(ORDER);
    }
  }
}
