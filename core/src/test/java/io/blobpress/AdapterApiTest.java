package io.blobpress;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** What an adapter for a framework needs beside {@code set} and {@code get}. */
class AdapterApiTest {
  record Cart(List<String> items) {}

  @AutoClose private final Blobpress press = Blobpress.builder().build();

  @Test
  void originalBytes_showAChangeAndCopyDeeply_withoutCompressing() {
    CompressedType<Cart> type = press.type(Cart.class);
    Cart cart = new Cart(new ArrayList<>(List.of("tea")));
    ProfileStats before = press.stats().get("default");

    byte[] snapshot = type.toOriginalBytes(cart);
    Cart copy = type.fromOriginalBytes(snapshot);
    cart.items().add("milk");

    assertThat(new String(snapshot, UTF_8)).isEqualTo("{\"items\":[\"tea\"]}");
    assertThat(copy.items()).containsExactly("tea");
    assertThat(type.toOriginalBytes(cart)).isNotEqualTo(snapshot);
    assertThat(press.stats().get("default")).isEqualTo(before);
  }

  @Test
  void originalBytes_shareNoArrayWithTheValue() {
    byte[] bytes = {1, 2};
    assertThat(press.type(byte[].class).toOriginalBytes(bytes)).isEqualTo(bytes).isNotSameAs(bytes);
    assertThat(press.type(byte[].class).fromOriginalBytes(bytes)).isNotSameAs(bytes);
    assertThat(press.type(ByteBuffer.class).fromOriginalBytes(bytes).array())
        .isEqualTo(bytes)
        .isNotSameAs(bytes);
  }

  @Test
  void originalBytes_ofTextInAnyProfile_areWhatIsCompressed() {
    List<Consumer<ProfileBuilder>> profiles =
        List.of(
            p -> {},
            p -> p.charset(UTF_16LE),
            p -> p.write(Format.GZIP),
            p -> p.write(Format.GZIP).charset(UTF_16LE),
            p -> p.write(Format.PLAIN).textColumn().charset(UTF_16LE));
    for (Consumer<ProfileBuilder> settings : profiles) {
      Profile profile = press.profile("text").with(settings);
      CompressedType<String> type = profile.type(String.class);
      CompressedType<Cart> carts = profile.type(Cart.class);
      for (String text : List.of("", "Gr\u00fc\u00dfe", "\uFEFFmarked")) {
        byte[] original = type.toOriginalBytes(text);
        Cart cart = new Cart(List.of(text));
        assertThat(original).isEqualTo(profile.decode(type.encode(text)));
        assertThat(type.fromOriginalBytes(original)).isEqualTo(text);
        assertThat(carts.fromOriginalBytes(carts.toOriginalBytes(cart))).isEqualTo(cart);
      }
    }
  }

  @Test
  void originalBytes_badValue() {
    assertThatThrownBy(() -> press.type(String.class).toOriginalBytes("\uD800"))
        .isInstanceOf(SerializationException.class);
    assertThatThrownBy(() -> press.type(Cart.class).fromOriginalBytes(new byte[] {'['}))
        .isInstanceOf(SerializationException.class);
  }

  @Test
  void bindsText_forBase64AndTextColumns() {
    Profile profile = press.profile("text");
    assertThat(profile.type(Cart.class).bindsText()).isFalse();
    assertThat(profile.with(p -> p.writeBase64(Format.GZIP)).type(Cart.class).bindsText()).isTrue();
  }

  @Test
  void formatOf_wholeCutOrUnsignedValue() {
    byte[] envelope = press.encodeText(Samples.order(1));
    byte[] gzip = press.profile("g").with(p -> p.write(Format.GZIP)).encodeText(Samples.order(1));

    assertThat(press.formatOf(envelope)).contains(Format.BLOBPRESS);
    assertThat(press.formatOf(Arrays.copyOf(envelope, 3))).contains(Format.BLOBPRESS);
    assertThat(press.formatOf(Base64.getEncoder().encode(gzip))).contains(Format.GZIP);
    assertThat(press.formatOf(Samples.order(1).getBytes(UTF_8))).isEmpty();
    assertThat(press.formatOf(new byte[0])).isEmpty();
    assertThat(press.formatOf(new byte[] {envelope[0]})).isEmpty();
  }

  @DatabaseTest
  void formatOf_columnOfAnyType(TestDatabase db) throws SQLException {
    db.execute("CREATE TABLE notes (id INT, body $BINARY, absent $BINARY)");
    db.execute("INSERT INTO notes VALUES (1, ?, NULL)", (Object) press.encodeText("note"));
    try (Connection connection = db.dataSource().getConnection();
        ResultSet row = connection.createStatement().executeQuery("SELECT * FROM notes")) {
      row.next();
      assertThat(press.formatOf(row, 1)).isEmpty();
      assertThat(press.formatOf(row, 2)).contains(Format.BLOBPRESS);
      assertThat(press.formatOf(row, 3)).isEmpty();
      assertThat(press.type(String.class).get(row, 2)).isEqualTo("note");
    }
  }
}
