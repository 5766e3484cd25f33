package io.blobpress.benchmarks.column;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Format;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** The values of the recompression run. Each follows from its row's id and version alone. */
final class MixedRows {
  private final List<Profile> writers;

  MixedRows(Profile profile) {
    writers =
        Stream.concat(
                Stream.of(
                        Format.PLAIN,
                        Format.PLAIN,
                        Format.GZIP,
                        Format.ZLIB,
                        Format.LENGTH_GZIP,
                        Format.MYSQL,
                        Format.ZSTD,
                        Format.BLOBPRESS)
                    .map(format -> profile.with(settings -> settings.write(format))),
                Stream.of(profile.with(settings -> settings.writeBase64(Format.GZIP))))
            .toList();
  }

  static Blobpress press(DataSource database) {
    return Blobpress.builder()
        .dictionaries(database)
        .defaults(
            profile ->
                profile
                    .read(
                        Format.PLAIN,
                        Format.GZIP,
                        Format.ZLIB,
                        Format.LENGTH_GZIP,
                        Format.MYSQL,
                        Format.ZSTD)
                    .readBase64())
        .build();
  }

  /** JSON of 200 B to 1 kB; one in 10,000 is 300 kB, and one in 100 each is empty or SQL NULL. */
  static byte @Nullable [] original(int id, int version) {
    SplittableRandom random = new SplittableRandom((long) id << 20 | version);
    int kind = random.nextInt(10_000);
    if (kind < 200) {
      return kind < 100 ? null : new byte[0];
    }
    StringBuilder json =
        new StringBuilder("{\"order\":" + id + ",\"revision\":" + version + ",\"lines\":[");
    for (int lines = kind == 200 ? 3000 : 2 + random.nextInt(9); lines > 0; lines--) {
      json.append("{\"article\":\"A-")
          .append(random.nextInt(5000))
          .append("\",\"warehouse\":\"Zürich\",\"quantity\":")
          .append(1 + random.nextInt(9))
          .append(",\"unitPriceInCents\":")
          .append(random.nextInt(20_000))
          .append(lines > 1 ? ",\"backordered\":false}," : "}]}");
    }
    return json.toString().getBytes(UTF_8);
  }

  byte @Nullable [] stored(int id, int version) {
    byte[] original = original(id, version);
    return original == null ? null : writers.get((id + version) % writers.size()).encode(original);
  }
}
