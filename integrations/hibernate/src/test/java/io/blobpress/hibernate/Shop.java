package io.blobpress.hibernate;

import io.blobpress.Blobpress;
import io.blobpress.ProfileStats;
import jakarta.persistence.Cacheable;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;

/** A small application on plain Hibernate. */
record Shop(SessionFactory sessions, Blobpress press) implements AutoCloseable {
  record Details(String customer, List<String> items) {
    static Details of(String customer, String... items) {
      return new Details(customer, new ArrayList<>(List.of(items)));
    }
  }

  /** Has no {@code equals}. */
  static class Tag {
    public String name;

    static Tag of(String name) {
      Tag tag = new Tag();
      tag.name = name;
      return tag;
    }
  }

  @Embeddable
  static class Delivery {
    @Compressed Details parcel;
  }

  @Entity(name = "Purchase")
  @Table(name = "purchases")
  @Cacheable
  static class Order {
    @Id long id;
    @Version int version;
    String status;

    @Compressed("orders")
    Details details;

    @Compressed
    @Column(length = 10)
    String notes;

    @Compressed @Lob byte[] scan;
    @Compressed ByteBuffer signature;
    @Compressed Tag tag;
    @Compressed Set<Tag> tags;
    @Compressed Map<String, List<Details>> history;
    Delivery delivery;

    static Order of(long id) {
      Order order = new Order();
      order.id = id;
      order.details = Details.of("Ada", "tea");
      return order;
    }
  }

  static Shop open(DataSource database, Blobpress press, Object... settings) {
    Map<Object, Object> all = new HashMap<>(Map.of(BlobpressSettings.INSTANCE, press));
    for (int i = 0; i < settings.length; i += 2) {
      all.put(settings[i], settings[i + 1]);
    }
    return new Shop(sessions(database, all, Order.class), press);
  }

  static SessionFactory sessions(DataSource database, Map<?, ?> settings, Class<?>... classes) {
    Configuration hibernate = new Configuration();
    for (Class<?> each : classes) {
      hibernate.addAnnotatedClass(each);
    }
    hibernate.getProperties().put("jakarta.persistence.nonJtaDataSource", database);
    hibernate.getProperties().put("hibernate.hbm2ddl.auto", "create-only");
    hibernate.getProperties().put("hibernate.hbm2ddl.halt_on_error", "true");
    hibernate.getProperties().put("hibernate.generate_statistics", "true");
    hibernate.getProperties().put("hibernate.cache.use_second_level_cache", "false");
    hibernate.getProperties().putAll(settings);
    return hibernate.buildSessionFactory();
  }

  void save(Order order) {
    sessions.inTransaction(session -> session.persist(order));
  }

  Order find(long id) {
    return sessions.fromTransaction(session -> session.find(Order.class, id));
  }

  /** Changes an order in a transaction, and returns whether that gave an update. */
  boolean change(long id, Consumer<Order> change) {
    long before = updates();
    sessions.inTransaction(session -> change.accept(session.find(Order.class, id)));
    return updates() > before;
  }

  long updates() {
    return sessions.getStatistics().getEntityUpdateCount();
  }

  long valuesEncoded() {
    return press.stats().values().stream()
        .map(ProfileStats::written)
        .mapToLong(ProfileStats.Traffic::values)
        .sum();
  }

  @Override
  public void close() {
    sessions.close();
    press.close();
  }
}
