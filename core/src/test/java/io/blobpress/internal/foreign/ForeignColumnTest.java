package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.profile;
import static io.blobpress.internal.foreign.Stored.readingAll;
import static io.blobpress.internal.foreign.Stored.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.CorruptValueException;
import io.blobpress.Profile;
import io.blobpress.ProfileBuilder;
import io.blobpress.UnknownFormatException;
import io.blobpress.format.Format;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Engine;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Foreign formats through JDBC, in binary and text columns. */
class ForeignColumnTest {
  private static final String TEXT = Samples.order(1) + " 🙂";

  private final Profile all = readingAll();

  @DatabaseTest
  void setAndGet_everyFormatInBinaryAndTextColumns(TestDatabase database) throws SQLException {
    createRow(database, "b $BINARY, c $TEXT, v VARCHAR(2000)");
    for (Format format : EnumSet.range(Format.BLOBPRESS, Format.ZSTD)) {
      Profile binary = all.with(p -> p.write(format));
      Profile text =
          format == Format.PLAIN
              ? binary.with(ProfileBuilder::textColumn)
              : all.with(p -> p.writeBase64(format));
      for (String value : Arrays.asList(TEXT, "", null)) {
        assertThat(roundTrip(database, "b", binary, value)).isEqualTo(value);
        assertThat(roundTrip(database, "c", text, value)).isEqualTo(value);
        assertThat(roundTrip(database, "v", text, value)).isEqualTo(value);
        if (format != Format.PLAIN) {
          assertThat(roundTrip(database, "b", text, value)).isEqualTo(value);
        }
      }
    }
  }

  @DatabaseTest
  void set_base64IsTheSameTextInEitherColumn(TestDatabase database) throws SQLException {
    createRow(database, "b $BINARY, c $TEXT");
    Profile profile = profile(p -> p.writeBase64(Format.GZIP));
    roundTrip(database, "b", profile, TEXT);
    roundTrip(database, "c", profile, TEXT);

    // SQLite keeps what was bound as text as text, in any column.
    String b = database.engine() == Engine.SQLITE ? "CAST(b AS BLOB)" : "b";
    assertThat(database.query("SELECT " + b + " FROM t")).containsExactly(profile.encodeText(TEXT));
    assertThat(database.query("SELECT c FROM t"))
        .containsExactly(new String(profile.encodeText(TEXT), UTF_8));
  }

  @DatabaseTest
  void get_textColumnIgnoresTheProfilesCharset(TestDatabase database) throws SQLException {
    createRow(database, "c $TEXT");
    database.execute("UPDATE t SET c = ?", "x^" + TEXT);

    assertThat(get(database, "c", all.with(p -> p.charset(StandardCharsets.UTF_16LE))))
        .isEqualTo("x^" + TEXT);
  }

  @DatabaseTest({Engine.H2, Engine.MARIADB, Engine.MYSQL})
  void get_fixedWidthColumns(TestDatabase database) throws SQLException {
    createRow(database, "b BINARY(200), c CHAR(200)");

    assertThat(roundTrip(database, "b", all.with(p -> p.write(Format.GZIP)), "abc"))
        .isEqualTo("abc");
    assertThat(roundTrip(database, "c", all.with(p -> p.writeBase64(Format.GZIP)), "abc"))
        .isEqualTo("abc");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void get_bytesThatPostgresqlTurnedIntoHex(TestDatabase database) throws SQLException {
    createRow(database, "c TEXT, b BYTEA");
    for (Format format : EnumSet.range(Format.BLOBPRESS, Format.ZSTD)) {
      assertThatThrownBy(() -> roundTrip(database, "c", all.with(p -> p.write(format)), TEXT))
          .isInstanceOf(UnknownFormatException.class)
          .hasMessageContainingAll(
              "t.c", "bound to a text column", "decode(substr(the_column, 3), 'hex')");

      database.execute("UPDATE t SET b = decode(substr(c, 3), 'hex')");
      assertThat(get(database, "b", all)).isEqualTo(TEXT);
    }
    Profile text = all.with(p -> p.write(Format.PLAIN).textColumn());
    assertThatThrownBy(() -> get(database, "c", text)).hasMessageContaining("hex text");
    assertThat(roundTrip(database, "c", text, "\\x41")).isEqualTo("\\x41");
  }

  @DatabaseTest(Engine.POSTGRESQL)
  void get_bytesThatPostgresqlTurnedIntoEscapes(TestDatabase database) {
    createRow(database, "c TEXT");
    database.execute("UPDATE t SET c = encode(?, 'escape')", all.encodeText(TEXT));

    assertThatThrownBy(() -> get(database, "c", all)).hasMessageContaining("escaped text");
  }

  @DatabaseTest({Engine.H2, Engine.MARIADB})
  void get_bytesThatATextColumnReplaced(TestDatabase database) throws SQLException {
    createRow(database, "c VARCHAR(2000)");
    String lenient = database.engine() == Engine.MARIADB ? "UPDATE IGNORE" : "UPDATE";
    for (Format format : List.of(Format.BLOBPRESS, Format.GZIP)) {
      database.execute(lenient + " t SET c = ?", as(format, utf8(TEXT)));

      assertThatThrownBy(() -> get(database, "c", all))
          .isInstanceOf(CorruptValueException.class)
          .hasMessageContaining("bound to a text column");
    }
  }

  @DatabaseTest({Engine.MARIADB, Engine.MYSQL})
  void mysql_againstTheServerBothWays(TestDatabase database) {
    Profile mysql = profile(p -> p.write(Format.MYSQL));
    List<byte[]> originals = new ArrayList<>(Samples.orders(20));
    originals.addAll(List.of(new byte[0], hex("1f"), new byte[0xDFC1], Samples.noise(100_000, 1)));
    for (byte[] original : originals) {
      byte[] compressed = (byte[]) database.query("SELECT COMPRESS(?)", original).get(0);
      byte[] encoded = mysql.encode(original);

      assertThat(mysql.decode(compressed)).isEqualTo(original);
      assertThat(database.query("SELECT UNCOMPRESS(?)", encoded)).containsExactly(original);
    }
    assertThat(
            all.decodeText(
                utf8((String) database.query("SELECT TO_BASE64(COMPRESS(?))", TEXT).get(0))))
        .isEqualTo(TEXT);
    assertThat(
            database.query(
                "SELECT UNCOMPRESS(FROM_BASE64(?))",
                mysql.with(p -> p.writeBase64(Format.MYSQL)).encodeText(TEXT)))
        .containsExactly(utf8(TEXT));
  }

  @ParameterizedTest
  @EnumSource(to = "ZIP")
  void get_largeObjectsThatGiveAFewBytesACall(Format format) throws SQLException {
    byte[] stored = as(format, utf8(TEXT));
    String text = format == Format.PLAIN ? TEXT : Base64.getMimeEncoder().encodeToString(stored);
    InputStream bytes =
        new ByteArrayInputStream(stored) {
          @Override
          public synchronized int read(byte[] buffer, int offset, int length) {
            return super.read(buffer, offset, Math.min(length, 3));
          }
        };
    Reader characters =
        new StringReader(text) {
          @Override
          public int read(char[] buffer, int offset, int length) throws IOException {
            return super.read(buffer, offset, Math.min(length, 1));
          }
        };
    // The filter keeps ByteArrayInputStream's own readAllBytes out of the way.
    InputStream stream = new FilterInputStream(bytes) {};
    Blob blob =
        answering(Blob.class, Map.of("length", (long) stored.length, "getBinaryStream", stream));
    Clob clob =
        answering(
            Clob.class, Map.of("length", (long) text.length(), "getCharacterStream", characters));
    for (Object value : List.of(blob, clob)) {
      ResultSet row = answering(ResultSet.class, Map.of("getObject", value));
      assertThat(all.type(String.class).get(row, 1)).isEqualTo(TEXT);
    }
  }

  private static <T> T answering(Class<T> type, Map<String, Object> answers) {
    return type.cast(
        Proxy.newProxyInstance(
            ForeignColumnTest.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> answers.get(method.getName())));
  }

  private static void createRow(TestDatabase database, String columns) {
    database.execute("CREATE TABLE t (id INT, " + columns + ")");
    database.execute("INSERT INTO t (id) VALUES (1)");
  }

  private static String roundTrip(
      TestDatabase database, String column, Profile profile, String value) throws SQLException {
    try (Connection connection = database.dataSource().getConnection();
        PreparedStatement update = connection.prepareStatement("UPDATE t SET " + column + " = ?")) {
      profile.type(String.class).set(update, 1, value);
      update.executeUpdate();
    }
    return get(database, column, profile);
  }

  private static String get(TestDatabase database, String column, Profile profile)
      throws SQLException {
    try (Connection connection = database.dataSource().getConnection();
        PreparedStatement select = connection.prepareStatement("SELECT " + column + " FROM t");
        ResultSet row = select.executeQuery()) {
      assertThat(row.next()).isTrue();
      return profile.type(String.class).get(row, column);
    }
  }
}
