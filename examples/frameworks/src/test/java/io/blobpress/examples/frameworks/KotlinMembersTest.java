package io.blobpress.examples.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.TestDatabase;
import java.util.Map;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.kotlin.KotlinMapper;
import org.jdbi.v3.core.kotlin.KotlinPlugin;
import org.junit.jupiter.api.BeforeEach;

/** Kotlin classes whose annotation Jdbi does not see. */
class KotlinMembersTest {
  private static final byte[] CONTENT = "a long note, ".repeat(20).getBytes(UTF_8);

  private final Blobpress press = Blobpress.builder().build();
  private final byte[] stored = press.encode(CONTENT);
  private TestDatabase database;
  private Jdbi jdbi;

  @BeforeEach
  void storeARow(TestDatabase each) {
    database = each;
    database.execute("CREATE TABLE notes (body $BINARY, plain $BINARY)");
    install(BlobpressPlugin.create(press));
    jdbi.useHandle(handle -> handle.execute("INSERT INTO notes VALUES (?, ?)", stored, CONTENT));
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void mapTo_markedGetter_isDecoded() {
    assertThat(read("body", OnGetter.class).getBody()).isEqualTo(CONTENT);
    assertThat(read("body AS payload", OtherColumn.class).getBody()).isEqualTo(CONTENT);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void mapTo_filledUnderAnotherName_refusesAnEnvelopeOnly() {
    Map.of(
            OtherParameter.class, "OtherParameter.body",
            OtherText.class, "OtherText.body",
            OtherProperty.class, "OtherProperty.body",
            OtherMutable.class, "OtherMutable.body",
            Outer.class, "OtherParameter.body")
        .forEach(
            (type, member) ->
                assertThatThrownBy(() -> read("body AS payload", type), type.getName())
                    .isInstanceOf(BlobpressException.class)
                    .hasMessageContaining(member));
    assertThat(read("plain AS payload", OtherParameter.class).getBody()).isEqualTo(CONTENT);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void mapTo_unmarkedBesideMarked_getsTheStoredBytes() {
    assertThat(read("body AS payload", BesideStored.class).getPayload()).isEqualTo(stored);

    MutableBesideStored mutable = read("body, body AS payload", MutableBesideStored.class);
    assertThat(mutable.getBody()).isEqualTo(CONTENT);
    assertThat(mutable.getPayload()).isEqualTo(stored);

    OnParameter both = read("body, body AS stored_body", OnParameter.class);
    assertThat(both.getBody()).isEqualTo(CONTENT);
    assertThat(both.getStoredBody()).isEqualTo(stored);
  }

  @DatabaseTest({Engine.H2, Engine.POSTGRESQL})
  void kotlinMapper_bytes_areRefusedOnlyWhenStrict() {
    assertThat(withOwnMapper("body").getBody()).isEqualTo(stored);

    install(BlobpressPlugin.create(press).strictKotlin());
    assertThatThrownBy(() -> withOwnMapper("body"))
        .isInstanceOf(BlobpressException.class)
        .hasMessageContaining("use mapTo");
    assertThat(withOwnMapper("plain AS body").getBody()).isEqualTo(CONTENT);
    assertThat(read("body", OnGetter.class).getBody()).isEqualTo(CONTENT);
  }

  private void install(BlobpressPlugin plugin) {
    jdbi = Jdbi.create(database.dataSource()).installPlugin(new KotlinPlugin());
    jdbi.installPlugin(plugin);
  }

  private <T> T read(String columns, Class<T> type) {
    return jdbi.withHandle(
        handle -> handle.select("SELECT " + columns + " FROM notes").mapTo(type).one());
  }

  private OnGetter withOwnMapper(String columns) {
    KotlinMapper mapper = new KotlinMapper(OnGetter.class, "");
    return (OnGetter)
        jdbi.withHandle(
            handle -> handle.select("SELECT " + columns + " FROM notes").map(mapper).one());
  }
}
