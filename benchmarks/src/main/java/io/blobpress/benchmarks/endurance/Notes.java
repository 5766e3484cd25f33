package io.blobpress.benchmarks.endurance;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Row values of about 500 bytes. Each kind has its own words, and so wants its own dictionary. */
final class Notes {
  private Notes() {}

  static String text(int kind, long key) {
    SplittableRandom words = new SplittableRandom(kind);
    SplittableRandom values = new SplittableRandom(key);
    StringBuilder json = new StringBuilder("{\"key\":").append(key);
    for (int field = 0; field < 14; field++) {
      json.append(",\"")
          .append(Long.toUnsignedString(words.nextLong(), 36))
          .append("\":\"")
          .append(Long.toUnsignedString(words.nextLong(), 36))
          .append(values.nextInt(1000))
          .append('"');
    }
    return json.append('}').toString();
  }

  static List<byte[]> samples(int kind) {
    return LongStream.range(-100, 0).mapToObj(key -> text(kind, key).getBytes(UTF_8)).toList();
  }
}
