package io.blobpress.h2;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.codec.TrainedModel;
import io.blobpress.internal.dictionary.DirectLookup;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.envelope.TextMark;
import io.blobpress.internal.text.ForeignText;
import java.sql.Connection;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Lets SQL read envelopes on H2. Register the functions once in a database:
 *
 * <pre>
 * CREATE ALIAS BLOBPRESS_DECODE FOR 'io.blobpress.h2.H2Functions.decode';
 * CREATE ALIAS BLOBPRESS_DECODE_TEXT FOR 'io.blobpress.h2.H2Functions.decodeText';
 *
 * SELECT id FROM events WHERE BLOBPRESS_DECODE_TEXT(payload) LIKE '%refund%';
 * </pre>
 *
 * <p>H2 supplies the connection, on which dictionaries are loaded. SQL NULL gives NULL. A value
 * that is no envelope, is damaged, or has more than 256 MiB fails the statement with an {@link
 * SQLDataException} that names the cause. Only phrase models are kept between calls.
 */
public final class H2Functions {
  private static final int MAX_VALUE_SIZE = 256 * 1024 * 1024;
  private static final String DATA_EXCEPTION = "22000";

  private H2Functions() {}

  /** Returns the original bytes of an envelope. */
  public static byte @Nullable [] decode(Connection connection, byte @Nullable [] stored)
      throws SQLException {
    return decode(connection, stored, null);
  }

  /** Like {@link #decode(Connection, byte[])}, with the library's tables in the given schema. */
  public static byte @Nullable [] decode(
      Connection connection, byte @Nullable [] stored, @Nullable String tablesSchema)
      throws SQLException {
    return stored == null ? null : read(connection, stored, tablesSchema, (bytes, mark) -> bytes);
  }

  /** Returns the text of an envelope; for an object, its JSON. */
  public static @Nullable String decodeText(Connection connection, byte @Nullable [] stored)
      throws SQLException {
    return decodeText(connection, stored, null);
  }

  /**
   * Like {@link #decodeText(Connection, byte[])}, with the library's tables in the given schema.
   */
  public static @Nullable String decodeText(
      Connection connection, byte @Nullable [] stored, @Nullable String tablesSchema)
      throws SQLException {
    return stored == null
        ? null
        : read(connection, stored, tablesSchema, new ForeignText(UTF_8)::decode);
  }

  private static <T> T read(
      Connection connection,
      byte[] stored,
      @Nullable String schema,
      BiFunction<byte[], TextMark, T> conversion)
      throws SQLException {
    if (!Header.hasMagic(stored)) {
      throw new SQLDataException(
          "value is not a Blobpress envelope; recompress the column, or select only the rows that"
              + " start with X'C1DF'",
          DATA_EXCEPTION);
    }
    try {
      Header header = Header.parse(stored);
      try (TrainedModel dictionary =
              header.hasDictionary()
                  ? DirectLookup.load(connection, schema, header.dictionaryId())
                  : null;
          Codecs codecs = new Codecs()) {
        byte[] original =
            new Envelopes(codecs, MAX_VALUE_SIZE)
                .open(stored, header, id -> requireNonNull(dictionary));
        return conversion.apply(original, header.text());
      }
    } catch (Fault e) {
      throw new SQLDataException(e.getMessage(), DATA_EXCEPTION, e.getCause());
    }
  }
}
