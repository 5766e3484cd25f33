package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.column.Column;
import io.blobpress.column.JobReport;
import io.blobpress.format.Codec;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.jdbi.Compressed;
import io.blobpress.jdbi.CompressedRepository;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.migrations.RecompressMigration;
import io.blobpress.stream.StreamStore;
import io.blobpress.testing.Samples;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.sqlobject.SqlObjectPlugin;
import org.jdbi.v3.sqlobject.statement.SqlQuery;
import org.jdbi.v3.sqlobject.statement.SqlUpdate;

/**
 * An application that stores one of everything, for tests that run it on other versions. It may use
 * nothing that the release lacks. All that one writer stores carries that writer's name.
 */
public final class Shop {
  private static final List<String> PROFILES =
      List.of("stored", "deflate", "lz4", "zstd", "trained");
  private static final byte[] FILE = Samples.order(1).repeat(2000).getBytes(UTF_8);
  private static final Details DETAILS =
      new Details(
          Samples.order(2).repeat(3),
          new BigDecimal("1.10"),
          Instant.EPOCH.plusNanos(1),
          Optional.of(7));

  public record Details(String text, BigDecimal price, Instant time, Optional<Integer> count) {}

  public record Row(String id, @Compressed Details body) {}

  public interface Texts {
    @SqlUpdate("INSERT INTO shop VALUES (?, ?)")
    void insert(String id, @Compressed String body);

    @SqlQuery("SELECT body FROM shop WHERE id = ?")
    @Compressed
    String find(String id);
  }

  /** Rewrites the shop's rows from within the application's Flyway. */
  public static final class V1__Recompress extends RecompressMigration {
    @Override
    protected JobReport recompress(DataSource database) {
      try (Blobpress press = open(database, "job")) {
        return Column.of(press, database, "shop", "body").recompress().run();
      }
    }
  }

  private Shop() {}

  static void create(DataSource database, String binaryType) {
    assertThat(BlobpressMigrations.migrate(database)).isPositive();
    Jdbi.create(database)
        .useHandle(
            handle ->
                handle.execute(
                    "CREATE TABLE shop (id VARCHAR(40) PRIMARY KEY, body " + binaryType + ")"));
  }

  static void migrateAgain(DataSource database, String unused) {
    assertThat(BlobpressMigrations.migrate(database)).isZero();
  }

  static void recompress(DataSource database, String historyTable) {
    Flyway flyway =
        Flyway.configure()
            .dataSource(database)
            .table(historyTable)
            .baselineOnMigrate(true)
            .baselineVersion("0")
            .javaMigrations(new V1__Recompress())
            .load();
    assertThat(flyway.migrate().migrationsExecuted).isOne();
  }

  static void write(DataSource database, String writer) throws IOException {
    try (Blobpress press = open(database, writer)) {
      assertThat(
              press
                  .dictionaries()
                  .train(writer + "-trained", Samples.orders(1500 + writer.length()))
                  .published())
          .isTrue();
      Jdbi jdbi = jdbi(database, press);
      for (String profile : PROFILES) {
        CompressedRepository<String, String> rows = rows(jdbi, press, writer + "-" + profile);
        rows.putAll(Map.of(writer + profile, text(profile)));
        var stored = press.inspect(rows.findStored(writer + profile).orElseThrow());
        assertThat(stored.codec().orElseThrow()).hasToString(profile.replace("trained", "zstd"));
        assertThat(stored.dictionaryId().isPresent()).isEqualTo(profile.equals("trained"));
      }
      jdbi.useHandle(
          handle -> {
            handle
                .createUpdate("INSERT INTO shop VALUES (:id, :body)")
                .bindMethods(new Row(writer, DETAILS))
                .execute();
            handle.attach(Texts.class).insert(writer + "text", DETAILS.text());
          });
      StreamStore.create(press, database).writer(writer).write(out -> out.write(FILE));
    }
  }

  static void read(DataSource database, String writer) {
    try (Blobpress press = open(database, writer)) {
      assertThat(press.dictionaries().activeId(writer + "-trained")).isPresent();
      Jdbi jdbi = jdbi(database, press);
      CompressedRepository<String, String> rows = rows(jdbi, press, Blobpress.DEFAULT_PROFILE);
      for (String profile : PROFILES) {
        assertThat(rows.find(writer + profile)).contains(text(profile));
      }
      jdbi.useHandle(
          handle -> {
            assertThat(
                    handle
                        .select("SELECT * FROM shop WHERE id = ?", writer)
                        .map(ConstructorMapper.of(Row.class))
                        .one())
                .isEqualTo(new Row(writer, DETAILS));
            assertThat(handle.attach(Texts.class).find(writer + "text")).isEqualTo(DETAILS.text());
          });
      assertThat(StreamStore.create(press, database).get(writer).newInputStream())
          .hasBinaryContent(FILE);
    }
  }

  private static String text(String profile) {
    return Samples.order(9000).repeat(profile.equals("trained") ? 1 : 5);
  }

  private static Blobpress open(DataSource database, String writer) {
    return Blobpress.builder()
        .dictionaries(database)
        .profile(writer + "-stored", profile -> profile.codec(Codec.STORED))
        .profile(writer + "-deflate", profile -> profile.codec(Codec.DEFLATE))
        .profile(writer + "-lz4", profile -> profile.codec(Codec.LZ4))
        .profile(writer + "-zstd", profile -> {})
        .profile(writer + "-trained", profile -> {})
        .build();
  }

  private static Jdbi jdbi(DataSource database, Blobpress press) {
    return Jdbi.create(database)
        .installPlugin(new SqlObjectPlugin())
        .installPlugin(BlobpressPlugin.create(press));
  }

  private static CompressedRepository<String, String> rows(
      Jdbi jdbi, Blobpress press, String profile) {
    return CompressedRepository.builder(String.class, String.class)
        .table("shop")
        .columns("id", "body")
        .profile(profile)
        .build(jdbi, press);
  }
}
