package io.blobpress.migrations.functions;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.Blobpress;
import io.blobpress.Profile;
import io.blobpress.format.Codec;
import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.testing.TestDatabase;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import javax.sql.DataSource;

/** A database with the functions, which decodes many values in one query. */
record SqlDecoder(TestDatabase db) {
  static SqlDecoder install(TestDatabase db) {
    db.createLibraryTables();
    BlobpressFunctions.install(db.dataSource());
    db.execute(
        """
        CREATE FUNCTION outcome(stored bytea, as_text boolean) RETURNS text LANGUAGE plpgsql AS $$
        BEGIN
          RETURN encode(sha256(CASE WHEN as_text THEN convert_to(blobpress_decode_text(stored), 'UTF8')
                                    ELSE blobpress_decode(stored) END), 'hex');
        EXCEPTION WHEN OTHERS THEN
          RETURN SQLSTATE || ' ' || SQLERRM;
        END $$""");
    return new SqlDecoder(db);
  }

  /** For each value, the SHA-256 of its bytes, or the state and message of the error. */
  List<String> decode(List<byte[]> stored) {
    return outcomes(stored, false);
  }

  String decode(byte[] stored) {
    return decode(List.of(stored)).get(0);
  }

  /** The same for the text, as UTF-8. */
  List<String> decodeText(List<byte[]> stored) {
    return outcomes(stored, true);
  }

  private List<String> outcomes(List<byte[]> stored, boolean asText) {
    String sql =
        "SELECT outcome(value, ?) FROM unnest(CAST(? AS bytea[])) WITH ORDINALITY AS v(value, n) ORDER BY n";
    return db.query(sql, asText, stored.toArray(byte[][]::new)).stream()
        .map(String::valueOf)
        .toList();
  }

  void assertReadsAs(Blobpress java, List<byte[]> stored) {
    assertThat(stored).isNotEmpty();
    assertThat(decode(stored))
        .isEqualTo(stored.stream().map(value -> sha256(java.decode(value))).toList());
  }

  /** Adds a dictionary as a release without the cache does, and returns its id. */
  String insert(byte[] content, Codec codec) {
    String digest = sha256(content);
    String id = digest.substring(0, 8);
    db.execute(
        codec == Codec.ZSTD
            ? "INSERT INTO blobpress_dictionaries VALUES (?, ?, 'p', ?, 2, 1, now())"
            : "INSERT INTO blobpress_models VALUES (?, 'phrase', ?, 'p', ?, 2, 1, now())",
        id,
        digest,
        content);
    return id;
  }

  /** Trains a zstd dictionary and a phrase model, and returns a profile that writes with each. */
  static List<Profile> train(Blobpress press, DataSource database, String name, List<byte[]> rows) {
    press.dictionaries().train(name, Codec.PHRASE, rows, 1 << 30, database);
    assertThat(press.dictionaries().activeId(name)).as(name).isPresent();
    assertThat(press.dictionaries().activeId(name, Codec.PHRASE)).as(name).isPresent();
    return List.of(press.profile(name), press.profile(name).with(p -> p.codec(Codec.PHRASE)));
  }

  /** An envelope around any payload, by docs/format.md. The dictionary's id may be empty. */
  static byte[] envelope(int descriptor, String dictionary, byte[] payload, byte[] original) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    IntStream.of(0xC1, 0xDF, descriptor).forEach(out::write);
    int rest = original.length;
    for (; rest >= 128; rest >>= 7) {
      out.write(rest | 128);
    }
    out.write(rest);
    out.writeBytes(HexFormat.of().parseHex(dictionary));
    CRC32C crc = new CRC32C();
    crc.update(out.toByteArray());
    crc.update(payload, 0, (descriptor & 7) == 0 ? 0 : payload.length);
    crc.update(original);
    out.writeBytes(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
    out.writeBytes(payload);
    return out.toByteArray();
  }

  static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
