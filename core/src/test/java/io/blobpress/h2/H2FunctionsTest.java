package io.blobpress.h2;

import static io.blobpress.testing.Engine.H2;
import static io.blobpress.testing.Engine.H2_POSTGRESQL_MODE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

class H2FunctionsTest {
  private static final String ORDER = Samples.order(7);

  private final Profile profile = Blobpress.builder().build().profile("orders");
  private TestDatabase database;

  @BeforeEach
  void register(TestDatabase newDatabase) {
    database = newDatabase;
    database.execute("CREATE ALIAS BLOBPRESS_DECODE FOR 'io.blobpress.h2.H2Functions.decode'");
    database.execute(
        "CREATE ALIAS BLOBPRESS_DECODE_TEXT FOR 'io.blobpress.h2.H2Functions.decodeText'");
    database.execute("CREATE TABLE t (id INT, payload $BINARY)");
  }

  @DatabaseTest({H2, H2_POSTGRESQL_MODE})
  void decode_everyCodecAndEmptyAndNull() {
    for (Codec codec : Codec.values()) {
      insert(1, profile.with(p -> p.codec(codec)).encodeText(ORDER));
    }
    insert(2, profile.encodeText(""));
    insert(3, null);

    assertThat(select("BLOBPRESS_DECODE_TEXT(payload)"))
        .containsExactly(ORDER, ORDER, ORDER, ORDER, ORDER, "", null);
    assertThat(select("BLOBPRESS_DECODE(payload)"))
        .startsWith(ORDER.getBytes(UTF_8))
        .endsWith(new byte[0], (Object) null);
  }

  @DatabaseTest(H2)
  void decodeText_adoptedUtf16() {
    Profile utf16 = profile.with(p -> p.read(Format.PLAIN).charset(UTF_16LE));
    insert(1, utf16.recompress(ORDER.getBytes(UTF_16LE)).orElseThrow());

    assertThat(select("BLOBPRESS_DECODE_TEXT(payload)")).containsExactly(ORDER);
  }

  @DatabaseTest({H2, H2_POSTGRESQL_MODE})
  void decodeText_withADictionaryInAWhereClause() {
    insertWithDictionary();

    assertThat(
            database.query(
                "SELECT id FROM t WHERE BLOBPRESS_DECODE_TEXT(payload) LIKE ?",
                "%\"orderNumber\":7,%"))
        .containsExactly(7);
  }

  @DatabaseTest(H2)
  void decodeText_tablesInAnotherSchema() {
    insertWithDictionary();
    database.execute("CREATE SCHEMA other");
    for (String table : List.of("blobpress_profiles", "blobpress_dictionaries")) {
      database.execute("CREATE TABLE other." + table + " AS SELECT * FROM " + table);
      database.execute("DROP TABLE " + table);
    }

    assertThat(select("BLOBPRESS_DECODE_TEXT(payload, 'other')")).contains(ORDER);
    assertFails("blobpress_dictionaries is missing");
  }

  @DatabaseTest(H2)
  void decodeText_alteredOrMissingDictionary() {
    String id = insertWithDictionary();

    database.execute("UPDATE blobpress_dictionaries SET content = X'00'");
    assertFails("dictionary " + id);
    database.execute("DELETE FROM blobpress_profiles");
    database.execute("DELETE FROM blobpress_dictionaries");
    assertFails("needs dictionary " + id);
  }

  @DatabaseTest(H2)
  void decodeText_badValues() {
    insert(1, ORDER.getBytes(UTF_8));
    assertFails("not a Blobpress envelope");
    database.execute("UPDATE t SET payload = ?", Arrays.copyOf(profile.encodeText(ORDER), 30));
    assertFails("value ends after 30 bytes");
    database.execute("UPDATE t SET payload = ?", profile.encode(new byte[] {-1}));
    assertFails("not valid UTF-8");
  }

  private String insertWithDictionary() {
    database.createLibraryTables();
    try (Blobpress press = Blobpress.builder().dictionaries(database.dataSource()).build()) {
      press.dictionaries().train("orders", Samples.orders(600));
      for (int id = 0; id < 20; id++) {
        insert(id, press.profile("orders").encodeText(Samples.order(id)));
      }
      return press.inspect((byte[]) select("payload").get(7)).dictionaryId().orElseThrow();
    }
  }

  private void insert(int id, byte[] stored) {
    database.execute("INSERT INTO t VALUES (?, ?)", id, stored);
  }

  private List<Object> select(String expression) {
    return database.query("SELECT " + expression + " FROM t ORDER BY id");
  }

  private void assertFails(String cause) {
    assertThatThrownBy(() -> select("BLOBPRESS_DECODE_TEXT(payload)"))
        .cause()
        .hasMessageContaining(cause);
  }
}
