package io.blobpress.hibernate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressListener.Outcome;
import io.blobpress.ProfileBuilder;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.hibernate.Shop.Delivery;
import io.blobpress.hibernate.Shop.Details;
import io.blobpress.hibernate.Shop.Order;
import io.blobpress.hibernate.Shop.Tag;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.hibernate.Version;
import org.junit.jupiter.api.BeforeAll;

/** The build runs the tests of this module on Hibernate 7, and again on 6.6. */
class CompressedTest {
  @BeforeAll
  static void hibernateIsTheOneThatTheBuildMeant() {
    assertThat(Version.getVersionString()).startsWith(System.getProperty("hibernate.expected", ""));
  }

  static class Coloured extends Tag {
    public String colour = "red";
  }

  static Blobpress strict() {
    return Blobpress.builder().defaults(ProfileBuilder::strictObjects).build();
  }

  private static Order full(long id) {
    Order order = Order.of(id);
    order.notes = Samples.order(id);
    order.scan = Samples.noise(100_000, id);
    order.signature = ByteBuffer.wrap(new byte[] {1, 2, 3});
    order.tag = Tag.of("gift");
    order.tags = tags();
    order.history = new HashMap<>(Map.of("May", List.of(Details.of("Bob", "jam"))));
    order.delivery = new Delivery();
    order.delivery.parcel = Details.of("Cy", "box");
    return order;
  }

  private static Set<Tag> tags() {
    return IntStream.range(0, 20).mapToObj(i -> Tag.of("tag " + i)).collect(Collectors.toSet());
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void generatedSchema_holdsEachKindOfValueAndValidates(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict(), "hibernate.jdbc.batch_size", "10")) {
      Order empty = Order.of(1);
      empty.details = null;
      shop.sessions()
          .inTransaction(session -> List.of(empty, full(2), full(3)).forEach(session::persist));

      assertThat(shop.find(1)).usingRecursiveComparison().isEqualTo(empty);
      assertThat(shop.find(3)).usingRecursiveComparison().isEqualTo(full(3));
      assertThat(shop.updates()).isZero();
      assertThat(db.query("SELECT id FROM purchases WHERE details IS NULL")).hasSize(1);
      byte[] scan = (byte[]) db.query("SELECT scan FROM purchases WHERE id = 2").get(0);
      assertThat(shop.press().decode(scan)).isEqualTo(full(2).scan);
      assertThat(shop.press().stats()).containsOnlyKeys("default", "orders", "purchases");

      String text = HexFormat.of().formatHex(Samples.noise(100_000, 1));
      shop.change(2, order -> order.notes = text);
      assertThat(shop.find(2).notes).isEqualTo(text);
      shop.sessions().getSchemaManager().validateMappedObjects();
    }
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void handWrittenSchema_validates(TestDatabase db) {
    db.execute(
        "CREATE TABLE purchases (id BIGINT NOT NULL PRIMARY KEY, version INTEGER NOT NULL,"
            + " status VARCHAR(255), details $BINARY, notes $BINARY, scan $BINARY, tag $BINARY,"
            + " signature $BINARY, tags $BINARY, history $BINARY, parcel $BINARY)");
    try (Shop shop = Shop.open(db.dataSource(), strict(), "hibernate.hbm2ddl.auto", "validate")) {
      shop.save(full(1));
      assertThat(shop.find(1).notes).isEqualTo(full(1).notes);
    }
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void changeInPlace_isSaved(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      shop.save(full(1));

      assertThat(shop.change(1, order -> order.details.items().add("milk"))).isTrue();
      assertThat(shop.change(1, order -> order.scan[7]++)).isTrue();
      assertThat(shop.change(1, order -> order.signature.put(0, (byte) 9))).isTrue();
      assertThat(shop.change(1, order -> order.tag.name = "tfig")).isTrue();
      assertThat(shop.change(1, order -> order.history.get("May").clear())).isTrue();
      assertThat(shop.change(1, order -> order.delivery.parcel.items().add("bag"))).isTrue();
      assertThat(shop.change(1, order -> Collections.reverse(order.details.items()))).isTrue();

      Order found = shop.find(1);
      assertThat(found.version).isEqualTo(7);
      assertThat(found.details.items()).containsExactly("milk", "tea");
      assertThat(found.scan[7]).isEqualTo((byte) (full(1).scan[7] + 1));
      assertThat(found.signature.get(0)).isEqualTo((byte) 9);
      assertThat(found.tag.name).isEqualTo("tfig");
      assertThat(found.history).isEqualTo(Map.of("May", List.of()));
      assertThat(found.delivery.parcel.items()).containsExactly("box", "bag");
    }
  }

  @DatabaseTest(Engine.H2)
  void changeBetweenPersistAndFlushes_isSaved(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      shop.sessions()
          .inTransaction(
              session -> {
                Order order = Order.of(1);
                session.persist(order);
                order.details.items().add("milk");
                session.flush();
                order.details.items().add("jam");
              });
      assertThat(shop.find(1).details.items()).containsExactly("tea", "milk", "jam");
    }
  }

  @DatabaseTest(Engine.H2)
  void unchangedOrEqualValue_givesNoUpdateAndCompressesNothing(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      Order saved = full(1);
      saved.history = history("z", "m", "a");
      shop.save(saved);
      long encoded = shop.valuesEncoded();

      assertThat(shop.change(1, order -> {})).isFalse();
      assertThat(shop.change(1, order -> order.tag = Tag.of("gift"))).isFalse();
      assertThat(shop.change(1, order -> order.scan = order.scan.clone())).isFalse();
      assertThat(shop.change(1, order -> order.tags = tags())).isFalse();
      assertThat(shop.change(1, order -> order.history = new HashMap<>(order.history))).isFalse();
      shop.sessions().inTransaction(session -> session.merge(saved));

      assertThat(shop.updates()).isZero();
      assertThat(shop.valuesEncoded()).isEqualTo(encoded);
    }
  }

  @DatabaseTest(Engine.H2)
  void changeThatKeepsTheSameBytesInAnotherOrder_isSaved(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      Order saved = Order.of(1);
      saved.history = history("a", "b");
      saved.tags = Set.of(Tag.of("ab"), Tag.of("cd"));
      shop.save(saved);

      shop.change(1, order -> order.history = history("b", "a"));
      assertThat(shop.find(1).history.keySet()).containsExactly("b", "a");
      shop.change(1, order -> order.tags = Set.of(Tag.of("ad"), Tag.of("cb")));
      assertThat(shop.find(1).tags).map(tag -> tag.name).containsExactlyInAnyOrder("ad", "cb");
      Map<String, List<Details>> swapped =
          Map.of("a", List.of(Details.of("b")), "b", List.of(Details.of("a")));
      shop.change(1, order -> order.history = swapped);
      assertThat(shop.find(1).history).isEqualTo(swapped);
    }
  }

  private static Map<String, List<Details>> history(String... keys) {
    Map<String, List<Details>> history = new LinkedHashMap<>();
    for (String key : keys) {
      history.put(key, List.of(Details.of(key)));
    }
    return history;
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void newDictionary_onPoolOfOne_isReadAndGivesNoUpdate(TestDatabase db) {
    db.createLibraryTables();
    DataSource one = db.pool(config -> config.setMaximumPoolSize(1));
    try (Shop shop = Shop.open(one, withDictionaries(one));
        Blobpress otherNode = withDictionaries(db.dataSource())) {
      shop.save(full(1));
      shop.save(full(2));
      otherNode.dictionaries().train("purchases", Samples.orders(600));
      String id = otherNode.dictionaries().activeId("purchases").orElseThrow();
      db.execute(
          "UPDATE purchases SET notes = ? WHERE id = 2",
          (Object) otherNode.profile("purchases").encodeText(Samples.order(7)));

      assertThat(shop.find(2).notes).isEqualTo(Samples.order(7));
      shop.press().dictionaries().refresh();
      assertThat(shop.change(1, order -> {})).isFalse();
      shop.change(1, order -> order.notes = Samples.order(8));
      byte[] stored = (byte[]) db.query("SELECT notes FROM purchases WHERE id = 1").get(0);
      assertThat(otherNode.inspect(stored).dictionaryId()).contains(id);
    }
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL, Engine.MARIADB, Engine.MYSQL})
  void phraseModel_onPoolOfOne_isWrittenReadAndGivesNoUpdate(TestDatabase db) {
    db.createLibraryTables();
    DataSource one = db.pool(config -> config.setMaximumPoolSize(1));
    Blobpress phrase =
        Blobpress.builder().dictionaries(one).defaults(all -> all.codec(Codec.PHRASE)).build();
    try (Shop writer = Shop.open(one, phrase);
        Shop reader = Shop.open(one, withDictionaries(one), "hibernate.hbm2ddl.auto", "none")) {
      phrase.dictionaries().train("purchases", Samples.orders(100), 1 << 30);
      Order order = full(1);
      order.notes = Samples.order(700);
      writer.save(order);

      byte[] stored = (byte[]) db.query("SELECT notes FROM purchases").get(0);
      assertThat(phrase.inspect(stored).codec()).contains(Codec.PHRASE);
      assertThat(reader.find(1).notes).isEqualTo(Samples.order(700));
      assertThat(reader.change(1, same -> {})).isFalse();
      assertThat(writer.change(1, same -> {})).isFalse();
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void databaseWithoutTheDictionary_getsRowsWithout(TestDatabase db) {
    db.createLibraryTables();
    TestDatabase other = db.sibling();
    try (Shop shop = Shop.open(other.dataSource(), withDictionaries(db.dataSource()));
        Blobpress reader = strict()) {
      shop.press().dictionaries().train("purchases", Samples.orders(600));
      shop.save(full(1));

      assertThat(shop.press().profile("purchases").stats().outcomes())
          .hasEntrySatisfying(Outcome.DICTIONARY_NOT_IN_DATABASE, n -> assertThat(n).isPositive());
      assertThat(reader.decodeText((byte[]) other.query("SELECT notes FROM purchases").get(0)))
          .isEqualTo(full(1).notes);
    }
  }

  private static Blobpress withDictionaries(DataSource database) {
    return Blobpress.builder()
        .dictionaries(database)
        .dictionaryRefresh(Duration.ofHours(1))
        .build();
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void mergeProjectionsAndBulkUpdate_work(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      shop.save(full(1));
      Order detached = shop.find(1);
      detached.details.items().add("milk");
      shop.sessions()
          .inTransaction(
              session -> {
                session.merge(detached);
                detached.details.items().add("after the merge");
              });
      shop.sessions()
          .inTransaction(
              session -> {
                assertThat(
                        session
                            .createQuery("select details from Purchase", Details.class)
                            .getSingleResult())
                    .isEqualTo(Details.of("Ada", "tea", "milk"));
                session
                    .createMutationQuery("update Purchase set notes = :notes, details = :details")
                    .setParameter("notes", "new notes")
                    .setParameter("details", Details.of("Eve"))
                    .executeUpdate();
                assertThat(
                        session
                            .createQuery(
                                "select p.notes, p.details, p.delivery.parcel, 'text' from Purchase p",
                                Object[].class)
                            .getSingleResult())
                    .containsExactly(
                        "new notes", Details.of("Eve"), Details.of("Cy", "box"), "text");
              });
    }
  }

  @DatabaseTest(Engine.H2)
  void caches_giveEachSessionItsOwnCopy(TestDatabase db) {
    try (Shop shop = cached(db)) {
      shop.save(full(1));
      for (int round = 0; round < 2; round++) {
        shop.sessions()
            .inSession(
                session -> {
                  Order order =
                      session
                          .createQuery("from Purchase", Order.class)
                          .setCacheable(true)
                          .getSingleResult();
                  assertThat(order).usingRecursiveComparison().isEqualTo(full(1));
                  order.details.items().add("never flushed");
                  order.scan[0]++;
                });
      }
      assertThat(shop.sessions().getStatistics().getQueryCacheHitCount()).isOne();
      shop.change(1, order -> order.details.items().add("milk"));
      db.execute("DELETE FROM purchases");

      assertThat(shop.find(1).details.items()).containsExactly("tea", "milk");
      assertThat(shop.change(1, order -> {})).isFalse();
    }
  }

  /** Caffeine's JCache is set to serialize its entries, as a cache between nodes does. */
  static Shop cached(TestDatabase db) {
    return Shop.open(
        db.dataSource(),
        strict(),
        "hibernate.cache.use_second_level_cache",
        "true",
        "hibernate.cache.use_query_cache",
        "true",
        "hibernate.cache.default_cache_concurrency_strategy",
        "read-write",
        "hibernate.javax.cache.missing_cache_strategy",
        "create");
  }

  @DatabaseTest(Engine.H2)
  void objectThatWouldNotComeBackWhole_isRefused(TestDatabase db) {
    Order lossy = Order.of(2);
    lossy.tag = new Coloured();
    lossy.tag.name = "gift";
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      shop.save(full(1));

      assertThatThrownBy(() -> shop.save(lossy)).hasStackTraceContaining("colour");
      assertThatThrownBy(() -> shop.sessions().inTransaction(session -> session.merge(lossy)))
          .hasStackTraceContaining("colour");
      assertThatThrownBy(() -> shop.change(1, order -> order.tag = lossy.tag))
          .hasStackTraceContaining("colour");
      assertThat(db.query("SELECT version FROM purchases")).containsExactly(0);
    }
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void damagedValue_failsWithItsColumn(TestDatabase db) {
    try (Shop shop = Shop.open(db.dataSource(), strict())) {
      shop.save(full(1));
      db.execute("UPDATE purchases SET notes = substring(notes FROM 1 FOR 40)");
      assertThatThrownBy(() -> shop.find(1)).hasStackTraceContaining("purchases.notes");
    }
  }

  @DatabaseTest({
    Engine.H2,
    Engine.H2_POSTGRESQL_MODE,
    Engine.POSTGRESQL,
    Engine.MARIADB,
    Engine.MYSQL
  })
  void profileForTextColumn_getsOne(TestDatabase db) {
    Blobpress press =
        Blobpress.builder().profile("orders", p -> p.write(Format.PLAIN).textColumn()).build();
    try (Shop shop = Shop.open(db.dataSource(), press)) {
      shop.save(Order.of(1));
      db.execute("UPDATE purchases SET details = '{\"customer\":\"Zoë\",\"items\":[],\"new\":1}'");
      shop.change(1, order -> order.details.items().add("jam"));

      assertThat((String) db.query("SELECT details FROM purchases").get(0))
          .contains("Zoë", "jam", "\"new\":1");
      shop.sessions().getSchemaManager().validateMappedObjects();
    }
  }
}
