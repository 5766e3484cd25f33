package io.blobpress.internal.dictionary;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.internal.codec.ZstdDictionaries;
import io.blobpress.testing.Samples;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DictionaryCacheTest {
  private static final int SIZE = 100_000;

  private final List<Dictionary> all =
      IntStream.range(0, 10)
          .mapToObj(i -> ZstdDictionaries.CODEC.load(Samples.noise(SIZE, i)))
          .map(zstd -> new Dictionary(Entry.of(zstd, "p", 2, 1), zstd))
          .toList();

  /** Room for three, as zstd keeps a copy of each. */
  private final DictionaryCache cache = new DictionaryCache(7 * SIZE);

  @Test
  void add_beyondTheBound_evictsTheOldest() {
    all.forEach(cache::add);

    assertThat(cached()).containsExactly(7, 8, 9);
  }

  @Test
  void add_beyondTheBound_keepsWhatIsInUse() {
    for (Dictionary dictionary : all) {
      cache.add(dictionary);
      cache.get(all.get(0).model().id());
    }

    assertThat(cached()).containsExactly(0, 8, 9);
  }

  @Test
  void pin_othersCrowdIn_staysUntilUnpinned() {
    Dictionary pinned = cache.pin(cache.add(all.get(0)));
    all.subList(1, 6).forEach(cache::add);
    assertThat(cache.get(pinned.model().id())).isSameAs(pinned);

    cache.unpinAllBut(Set.of());
    all.subList(6, 10).forEach(cache::add);

    assertThat(cached()).containsExactly(7, 8, 9);
  }

  private List<Integer> cached() {
    return IntStream.range(0, all.size())
        .filter(i -> cache.get(all.get(i).model().id()) != null)
        .boxed()
        .toList();
  }
}
