package io.blobpress.column.internal.keys;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.CodecUnavailableException;
import io.blobpress.DatabaseException;
import io.blobpress.Profile;
import io.blobpress.internal.Fault;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.failure.Faults;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.SqlFunction;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.Transaction;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A column of stored values in a keyed table, and the profile and database to read it with. */
public record KeyedColumn(
    Blobpress press,
    Profile profile,
    DataSource dataSource,
    Lender lender,
    KeyedTable table,
    TableColumn value) {
  public KeyedColumn withProfile(Profile other) {
    return new KeyedColumn(press, other, dataSource, lender, table, value);
  }

  public KeyedColumn withValue(TableColumn other) {
    return new KeyedColumn(press, profile, dataSource, lender, table, other);
  }

  public KeyedColumn withLender(Lender other) {
    return new KeyedColumn(press, profile, dataSource, other, table, value);
  }

  /** Whether the table's readers would find the dictionaries that the profile writes with. */
  public boolean sharesDictionaries() {
    return transaction(on -> press.dictionaries().serves(on, table.table().schema()));
  }

  /** The id of the dictionary that a stored value needs. Its header is enough. */
  public Optional<String> dictionaryOf(byte[] stored) {
    boolean base64Envelope = stored.length > 2 && stored[0] == 'w' && stored[1] == 'd';
    try {
      // Only the header: what follows it may be damaged, or cut off.
      byte[] start =
          base64Envelope
              ? Base64.getMimeDecoder().decode(Arrays.copyOf(stored, Math.min(stored.length, 24)))
              : stored;
      return Header.hasMagic(start)
          ? Header.parse(start).describe(start.length, false).dictionaryId()
          : Optional.empty();
    } catch (Fault | IllegalArgumentException plainText) {
      return Optional.empty();
    }
  }

  /** Reads a stored value, or null for SQL NULL. */
  public byte @Nullable [] stored(ResultSet row, int index) throws SQLException {
    try {
      Cell cell = Cell.read(row, index, press.maxValueSize());
      return cell == null ? null : cell.bytes();
    } catch (Fault e) {
      throw Faults.toException(e);
    }
  }

  /**
   * Names the row in an error. A missing native library is no fault of one row, and is thrown on.
   */
  public BlobpressException locate(RowKey key, BlobpressException error) {
    if (error instanceof CodecUnavailableException) {
      throw error;
    }
    return error.at(table.hasKey() ? this + ", key " + key : toString());
  }

  public <T> T transaction(SqlFunction<Connection, T> work) {
    try {
      return lender.lend(false, connection -> Transaction.run(connection, work));
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }

  @Override
  public String toString() {
    return table.table().name() + "." + value.name();
  }
}
