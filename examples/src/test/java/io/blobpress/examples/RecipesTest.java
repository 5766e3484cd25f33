package io.blobpress.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.JavaProcess;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.hibernate.resource.beans.container.spi.BeanContainer;
import org.hibernate.resource.beans.container.spi.ContainedBean;
import org.hibernate.resource.beans.spi.BeanInstanceProducer;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RecipesTest {
  private final Blobpress press = JdbiGuide.configure();

  @AfterEach
  void close() {
    press.close();
  }

  @Test
  void quickStart() throws Exception {
    Process process = JavaProcess.of(QuickStart.class, List.of()).start();
    List<String> lines = process.inputReader(UTF_8).lines().toList();
    assertThat(lines).hasSize(2).last().asString().startsWith("Order[id=0, details=Details[cust");
    String[] sizes = lines.get(0).split(" bytes became ", -1);
    assertThat(Long.parseLong(sizes[1])).isLessThan(Long.parseLong(sizes[0]) / 2);
    assertThat(process.waitFor()).isZero();
  }

  @DatabaseTest
  void jdbiGuide(TestDatabase db) {
    db.execute(
        "CREATE TABLE orders (id BIGINT PRIMARY KEY, details $BINARY, log $BINARY, items $BINARY)");
    Jdbi jdbi = JdbiGuide.connect(db.dataSource(), press);
    List<JdbiGuide.Item> items = List.of(new JdbiGuide.Item("rope", 2));
    JdbiGuide.Details details = new JdbiGuide.Details("", items);
    JdbiGuide.Order order =
        new JdbiGuide.Order(1, new JdbiGuide.Details("first", items), Optional.of("created"));
    JdbiGuide.OrderDao dao = jdbi.onDemand(JdbiGuide.OrderDao.class);
    dao.insert(List.of(order));
    dao.setItems(1, items);

    assertThat(dao.find(1)).contains(order);
    assertThat(dao.items(1)).isEqualTo(items);
    jdbi.useHandle(handle -> assertThat(JdbiGuide.bindByType(handle, details)).isEqualTo(details));
    assertThat(JdbiGuide.useRepository(jdbi, press, details))
        .contains(new JdbiGuide.Details("urgent", items));

    Jdbi byType = Jdbi.create(db.dataSource());
    JdbiGuide.registerByType(byType, press);
    byType.useHandle(
        handle ->
            assertThat(
                    handle
                        .select("SELECT details FROM orders WHERE id = 1")
                        .mapTo(JdbiGuide.Details.class)
                        .one())
                .isEqualTo(details));
  }

  @DatabaseTest
  void plainJdbc(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE carts (id BIGINT PRIMARY KEY, items $BINARY)");
    List<PlainJdbc.Item> items = List.of(new PlainJdbc.Item("rope", 2));
    try (Connection connection = db.dataSource().getConnection();
        Blobpress own =
            PlainJdbc.withSerializers(
                new ObjectMapper()
                    .setPropertyNamingStrategy(PropertyNamingStrategies.UPPER_CAMEL_CASE))) {
      assertThat(PlainJdbc.writeAndRead(connection, own, items)).isEqualTo(items);
    }
    assertThat(press.decodeText((byte[]) db.query("SELECT items FROM carts").get(0)))
        .isEqualTo("[{\"Sku\":\"rope\",\"Quantity\":2}]");
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void jpaConverter(TestDatabase db) {
    db.execute("CREATE TABLE Article (id BIGINT PRIMARY KEY, body $BINARY)");
    Configuration hibernate = new Configuration().addAnnotatedClass(Article.class);
    hibernate
        .getProperties()
        .put("hibernate.resource.beans.container", new OneBean(new Article.CompressedText(press)));
    hibernate.getProperties().put("jakarta.persistence.nonJtaDataSource", db.dataSource());
    Article article = new Article();
    article.body = Samples.order(1).repeat(300);
    try (SessionFactory sessions = hibernate.buildSessionFactory()) {
      sessions.inTransaction(session -> session.persist(article));
      sessions.inTransaction(
          session -> assertThat(session.find(Article.class, 0L).body).isEqualTo(article.body));
    }
    assertThat(press.decodeText((byte[]) db.query("SELECT body FROM Article").get(0)))
        .isEqualTo(article.body);
  }

  @Test
  void micrometer() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    try (Blobpress measured =
        Blobpress.builder().listener(new MicrometerListener(registry)).build()) {
      byte[] stored = measured.encode(new byte[1000]);
      assertThatThrownBy(() -> measured.decode(new byte[1])).isInstanceOf(BlobpressException.class);

      assertThat(registry.get("blobpress.original.bytes").summary().totalAmount()).isEqualTo(1000);
      assertThat(
              registry
                  .get("blobpress.stored.bytes")
                  .tag("outcome", "COMPRESSED")
                  .summary()
                  .totalAmount())
          .isEqualTo(stored.length);
      assertThat(registry.get("blobpress.failures").tag("operation", "DECODE").counter().count())
          .isOne();
    }
  }

  @DatabaseTest(Engine.H2)
  void migrating(TestDatabase db) {
    Migrating.atStartUp(db.dataSource());
    assertThat(db.query("SELECT COUNT(*) FROM blobpress.blobpress_dictionaries"))
        .containsExactly(0L);
  }

  @DatabaseTest(Engine.H2)
  void migratingWithoutFlyway(TestDatabase db) {
    Migrating.withoutFlyway(db.dataSource());
    assertThat(db.query("SELECT COUNT(*) FROM blobpress.blobpress_dictionaries"))
        .containsExactly(0L);
  }

  /** Hands Hibernate the converter, as Spring or CDI does in an application. */
  private record OneBean(Object bean) implements BeanContainer {
    @Override
    public <B> ContainedBean<B> getBean(
        Class<B> type, LifecycleOptions options, BeanInstanceProducer fallback) {
      B instance = type.isInstance(bean) ? type.cast(bean) : fallback.produceBeanInstance(type);
      return new ContainedBean<>() {
        @Override
        public Class<B> getBeanClass() {
          return type;
        }

        @Override
        public B getBeanInstance() {
          return instance;
        }
      };
    }

    @Override
    public <B> ContainedBean<B> getBean(
        String name, Class<B> type, LifecycleOptions options, BeanInstanceProducer fallback) {
      return getBean(type, options, fallback);
    }

    @Override
    public void stop() {}
  }
}
