package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.blobpress.Blobpress;
import io.blobpress.jdbi.BlobpressPlugin;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ClassUtils;

class ShopTest {
  private static final boolean BOOT_3 = SpringBootVersion.getVersion().startsWith("3.");

  static class WithJdbi {
    @Bean
    Jdbi jdbi(DataSource database) {
      return Jdbi.create(database);
    }
  }

  /** The web layer's JSON is snake case throughout. */
  private static ConfigurableApplicationContext start(String... arguments) {
    return new SpringApplicationBuilder(Shop.class, WithJdbi.class)
        .properties("spring.jackson.property-naming-strategy=SNAKE_CASE")
        .run(arguments);
  }

  private static Order order(long id) {
    Order order = new Order();
    order.id = id;
    order.details = new Details("customer " + id, List.of("green tea, loose, 100 g", "jam"));
    return order;
  }

  private static byte[] stored(ConfigurableApplicationContext shop, long id) {
    return shop.getBean(JdbcTemplate.class)
        .queryForObject("SELECT details FROM orders WHERE id = ?", byte[].class, id);
  }

  @ParameterizedTest
  @ValueSource(strings = {"POSTGRESQL", "MARIADB", "MYSQL"})
  void onEmptyDatabase_migratesTrainsAndReadsAfterARestart(String engine) throws Exception {
    try (Database database = new Database(engine)) {
      String url = "--spring.datasource.url=" + database.url();
      try (ConfigurableApplicationContext shop =
          start(
              url,
              "--blobpress.dictionaries.refresh=50ms",
              "--spring.jpa.properties.hibernate.jdbc.batch_size=100")) {
        Orders orders = shop.getBean(Orders.class);
        Blobpress press = shop.getBean(Blobpress.class);
        orders.saveAll(LongStream.range(0, 1100).mapToObj(ShopTest::order).toList());
        await()
            .atMost(Duration.ofMinutes(2))
            .until(() -> press.dictionaries().activeId("orders").isPresent());
        shop.getBean(TransactionTemplate.class)
            .executeWithoutResult(
                transaction ->
                    orders.findAll().stream()
                        .filter(order -> order.id == 7)
                        .forEach(order -> order.details.items().add("milk")));

        assertThat(orders.findAll()).filteredOn(order -> order.version > 0).hasSize(1);
        assertThat(press.inspect(stored(shop, 7)).dictionaryId()).isPresent();
        assertThat(press.decodeText(stored(shop, 7))).contains("\"customerName\"");
        assertThat(
                shop.getBean(MeterRegistry.class)
                    .get("blobpress.written.stored")
                    .tags("profile", "orders", "outcome", "COMPRESSED_WITH_DICTIONARY")
                    .summary()
                    .count())
            .isPositive();
        assertThat(health(shop)).startsWith("UP").contains("orders");
      }
      try (ConfigurableApplicationContext shop = start(url)) {
        Details viaJdbi =
            shop.getBean(Jdbi.class)
                .withHandle(
                    sql ->
                        sql.select("SELECT details FROM orders WHERE id = 7")
                            .mapTo(
                                QualifiedType.of(Details.class)
                                    .with(BlobpressPlugin.qualifier("orders")))
                            .one());
        assertThat(viaJdbi.items()).endsWith("milk");
        assertThat(shop.getBean(Orders.class).findSummaryById(7).details()).isEqualTo(viaJdbi);
      }
    }
  }

  /** By reflection, as the indicator's interface has another name in each version. */
  private static String health(ConfigurableApplicationContext shop) {
    Object health =
        ReflectionTestUtils.invokeMethod(shop.getBean("blobpressHealthIndicator"), "health");
    return String.valueOf(health);
  }

  @Test
  void applicationsMapper_isUsedWhenAPropertyAsks() {
    try (ConfigurableApplicationContext shop =
        start("--blobpress.profiles.orders.use-application-mapper=true")) {
      shop.getBean(Orders.class).save(order(1));
      assertThat(shop.getBean(Blobpress.class).decodeText(stored(shop, 1)))
          .contains("\"customer_name\"");
    }
  }

  @Test
  void wrongProperty_stopsTheStartWithItsName() {
    assertThatThrownBy(
            () -> start("--blobpress.profiles.orders.levl=3", "--logging.level.root=off"))
        .hasStackTraceContaining("blobpress.profiles.orders.levl");
  }

  @Test
  void classPath_hasOnlyTheLibrariesThatTheApplicationChose() {
    assertThat(ClassUtils.isPresent("org.flywaydb.core.Flyway", null)).isEqualTo(!BOOT_3);
    assertThat(ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", null))
        .isEqualTo(!BOOT_3);
    assertThat(ClassUtils.isPresent("com.fasterxml.jackson.databind.ObjectMapper", null))
        .isEqualTo(BOOT_3);
  }
}
