package io.blobpress.examples;

import static io.blobpress.testing.Engine.MARIADB;
import static io.blobpress.testing.Engine.MYSQL;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.testing.DatabaseTest;
import io.blobpress.testing.Samples;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ForeignFormatsTest {
  private static final String TEXT = Samples.order(1);

  @AutoClose private final Blobpress press = ForeignFormats.besideOtherPrograms();

  @Test
  void invoices_gzipOfUtf16() throws IOException {
    byte[] stored = gzip(new byte[0], TEXT.getBytes(UTF_16LE));

    assertThat(press.profile("invoices").decodeText(stored)).isEqualTo(TEXT);
  }

  @Test
  void carts_plainOrBase64OfLengthAndGzip() throws IOException {
    byte[] plain = TEXT.getBytes(UTF_8);
    byte[] length =
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(plain.length).array();
    Profile carts = press.profile("carts");

    assertThat(carts.decodeText(plain)).isEqualTo(TEXT);
    assertThat(carts.decodeText(Base64.getEncoder().encode(gzip(length, plain)))).isEqualTo(TEXT);
  }

  @DatabaseTest({MARIADB, MYSQL})
  void reports_areReadBySql(TestDatabase database) {
    byte[] stored = press.profile("reports").encodeText(TEXT);

    assertThat(database.query("SELECT CONVERT(UNCOMPRESS(?) USING utf8mb4)", (Object) stored))
        .containsExactly(TEXT);
  }

  private static byte[] gzip(byte[] prefix, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(prefix);
    try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
      gzip.write(content);
    }
    return bytes.toByteArray();
  }
}
