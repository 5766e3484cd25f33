package io.blobpress.hibernate;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.hibernate.Shop.Details;
import io.blobpress.hibernate.Shop.Order;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.Map;
import org.hibernate.SessionFactory;

/** An older node updates rows that a newer one wrote. */
class UnknownPropertiesTest {
  private static void writeAsNewerNode(Shop shop, TestDatabase db, long id) {
    shop.save(Order.of(id));
    byte[] stored =
        shop.press().encodeText("{\"customer\":\"Ada\",\"items\":[],\"coupon\":" + id + "}");
    db.execute("UPDATE purchases SET details = ?, parcel = ? WHERE id = ?", stored, stored, id);
  }

  private static String stored(Shop shop, TestDatabase db, String column, long id) {
    return shop.press()
        .decodeText(
            (byte[]) db.query("SELECT " + column + " FROM purchases WHERE id = " + id).get(0));
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void eachKindOfUpdate_keepsThem(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), CompressedTest.strict())) {
      writeAsNewerNode(shop, db, 1);

      assertThat(shop.change(1, order -> {})).isFalse();
      shop.change(1, order -> order.status = "paid");
      shop.change(1, order -> order.details.items().add("jam"));
      shop.change(1, order -> order.delivery.parcel = Details.of("Cy"));
      shop.sessions()
          .inTransaction(
              session -> {
                Order order = session.find(Order.class, 1L);
                order.details = Details.of("Bob");
                session.flush();
                order.details = Details.of("Eve");
              });
      Order detached = shop.find(1);
      detached.details = Details.of("Eve", "merged");
      shop.sessions().inTransaction(session -> session.merge(detached));
      shop.sessions()
          .inStatelessTransaction(session -> session.update(session.get(Order.class, 1L)));

      assertThat(stored(shop, db, "details", 1)).contains("Eve", "merged", "\"coupon\":1");
      assertThat(stored(shop, db, "parcel", 1)).contains("Cy", "\"coupon\":1");
    }
  }

  @DatabaseTest(Engine.H2)
  void oneObjectInManyRows_leavesEachRowItsOwn(TestDatabase db) {
    try (Shop shop =
        Shop.open(db.dataSource(), CompressedTest.strict(), "hibernate.jdbc.batch_size", "10")) {
      writeAsNewerNode(shop, db, 1);
      writeAsNewerNode(shop, db, 2);
      Order added = Order.of(3);
      shop.sessions()
          .inTransaction(
              session ->
                  session
                      .createQuery("from Purchase", Order.class)
                      .getResultList()
                      .forEach(order -> order.details = added.details));
      shop.save(added);

      assertThat(stored(shop, db, "details", 1)).contains("tea", "\"coupon\":1");
      assertThat(stored(shop, db, "details", 2)).contains("tea", "\"coupon\":2");
      assertThat(stored(shop, db, "details", 3)).doesNotContain("coupon");
    }
  }

  @DatabaseTest(Engine.H2)
  void entityFromTheSecondLevelCache_keepsThem(TestDatabase db) {
    try (Shop shop = CompressedTest.cached(db)) {
      writeAsNewerNode(shop, db, 1);
      shop.sessions().getCache().evictAllRegions();
      shop.find(1);

      shop.change(1, order -> order.details = Details.of("Bob"));
      shop.change(1, order -> order.details = Details.of("Eve"));
      shop.change(1, order -> order.details.items().add("jam"));

      assertThat(shop.sessions().getStatistics().getSecondLevelCacheHitCount()).isEqualTo(3);
      assertThat(stored(shop, db, "details", 1)).contains("Eve", "jam", "\"coupon\":1");
    }
  }

  @Entity(name = "purchases")
  static class Forgetful {
    @Id long id;

    @Compressed(keepUnknownProperties = false)
    Details details;
  }

  @DatabaseTest(Engine.H2)
  void turnedOff_dropsThem(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), CompressedTest.strict());
        SessionFactory sessions =
            Shop.sessions(
                db.dataSource(), Map.of("hibernate.hbm2ddl.auto", "none"), Forgetful.class)) {
      writeAsNewerNode(shop, db, 1);
      sessions.inTransaction(
          session -> session.find(Forgetful.class, 1L).details.items().add("jam"));
      assertThat(stored(shop, db, "details", 1)).contains("jam").doesNotContain("coupon");
    }
  }
}
