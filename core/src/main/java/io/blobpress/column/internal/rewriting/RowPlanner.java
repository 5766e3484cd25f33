package io.blobpress.column.internal.rewriting;

import io.blobpress.BlobpressException;
import io.blobpress.CompressedType;
import io.blobpress.SerializationException;
import io.blobpress.UnknownFormatException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.column.internal.keys.KeyedTable;
import io.blobpress.column.internal.keys.RowKey;
import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.internal.envelope.Header;
import io.blobpress.internal.foreign.Inspector;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.TableColumn;
import io.blobpress.internal.sql.WriteLimit;
import io.blobpress.internal.text.Text;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides what a row's value should be. It reads the column, then any source, then the key. */
public record RowPlanner(
    KeyedColumn column,
    @Nullable TableColumn source,
    boolean overwrite,
    boolean erase,
    Predicate<byte[]> wanted,
    WriteLimit limit) {
  private static final int VALUE = 1;
  private static final int SOURCE = 2;

  public List<TableColumn> columns() {
    return source == null ? List.of(column.value()) : List.of(column.value(), source);
  }

  /** The query whose rows the other methods take. */
  String select(Condition condition, int rows) {
    KeyedTable table = column.table();
    return table.select(columns().stream().map(table.dialect()::content).toList())
        + table.first(rows, condition);
  }

  RowKey key(ResultSet row) throws SQLException {
    return column.table().read(row, source == null ? VALUE : SOURCE);
  }

  RowPlan plan(ResultSet row) throws SQLException {
    RowKey key = key(row);
    try {
      byte[] value = column.stored(row, VALUE);
      if (source == null) {
        return inPlace(row, key, value, Collections.singletonList(value));
      }
      byte[] from = column.stored(row, SOURCE);
      List<byte @Nullable []> basis = Arrays.asList(value, from);
      byte[] filled = from == null ? null : fromSource(row, source).orElse(from);
      if (agrees(row, value, filled, source)) {
        return inPlace(row, key, value, basis);
      }
      if (from == null) {
        if (!erase) {
          throw new BlobpressException(
              source.name()
                  + " is NULL and this column is not, so this value may be the only copy; it is kept."
                  + " Find out which writer left the two apart",
              null);
        }
        return write(key, RowPlan.Effect.ERASES, basis, 0, null, false);
      }
      if (value != null && !overwrite) {
        String finding = "value differs from that in " + source.name();
        throw new BlobpressException(
                finding
                    + "; if every writer still writes that column, run again with overwrite and neverErase",
                null)
            .diagnosed(new Diagnosis(Problem.DIFFERS_FROM_SOURCE, finding, List.of()));
      }
      return write(
          key,
          value == null ? RowPlan.Effect.FILLS : RowPlan.Effect.REPLACES,
          basis,
          from.length,
          filled,
          isSignedAsPlain(row, SOURCE, from));
    } catch (BlobpressException e) {
      return new RowPlan.Fail(key, e);
    }
  }

  /** The row's error will name the column that is filled, so this one must name the source. */
  private Optional<byte[]> fromSource(ResultSet row, TableColumn from) throws SQLException {
    try {
      return column.profile().recompress(row, SOURCE);
    } catch (UnknownFormatException e) {
      String where = "in the source column " + from.name() + ", ";
      BlobpressException named = new UnknownFormatException(where + e.reason(), e);
      throw e.diagnosis()
          .map(why -> named.diagnosed(new Diagnosis(why.problem(), where + why, why.names())))
          .orElse(named);
    }
  }

  /** Whether a row still has the values that a plan was made from. */
  boolean isUnchanged(ResultSet row, RowPlan.Write plan) throws SQLException {
    try {
      for (int i = 0; i < plan.basis().size(); i++) {
        if (!Arrays.equals(plan.basis().get(i), column.stored(row, i + 1))) {
          return false;
        }
      }
      return true;
    } catch (BlobpressException e) {
      return false; // Planning it again reports the cause.
    }
  }

  private RowPlan inPlace(
      ResultSet row, RowKey key, byte @Nullable [] value, List<byte @Nullable []> basis)
      throws SQLException {
    if (value == null) {
      return new RowPlan.Keep(key, 0);
    }
    Optional<byte[]> stored =
        wanted.test(value) ? column.profile().recompress(row, VALUE) : Optional.empty();
    return stored.isEmpty()
        ? new RowPlan.Keep(key, value.length)
        : write(
            key,
            RowPlan.Effect.KEEPS,
            basis,
            value.length,
            stored.get(),
            isSignedAsPlain(row, VALUE, value));
  }

  /** A bare envelope is read by every profile, so it need not be decoded again to tell. */
  private boolean isSignedAsPlain(ResultSet row, int index, byte[] stored) throws SQLException {
    return !Header.hasMagic(stored)
        && Inspector.hasSignature(stored)
        && Arrays.equals(stored, column.profile().type(byte[].class).get(row, index));
  }

  private boolean agrees(
      ResultSet row, byte @Nullable [] value, byte @Nullable [] filled, TableColumn from)
      throws SQLException {
    if (value == null || filled == null || Arrays.equals(value, filled)) {
      return Arrays.equals(value, filled);
    }
    CompressedType<byte[]> bytes = column.profile().type(byte[].class);
    Connection connection = row.getStatement().getConnection();
    byte[] present;
    try {
      present = bytes.decode(value, connection);
    } catch (BlobpressException e) {
      if (overwrite) {
        return false;
      }
      throw e;
    }
    byte[] expected = bytes.decode(filled, connection);
    boolean json =
        from.kind() == TableColumn.Kind.JSON || column.value().kind() == TableColumn.Kind.JSON;
    return Arrays.equals(present, expected) || (json && JsonEquality.test(present, expected));
  }

  private RowPlan write(
      RowKey key,
      RowPlan.Effect effect,
      List<byte @Nullable []> basis,
      long sizeBefore,
      byte @Nullable [] stored,
      boolean signedAsPlain) {
    if (stored != null) {
      Optional<String> refusal = limit.refusal(stored);
      if (refusal.isPresent()) {
        return new RowPlan.Refused(key, new ValueTooLargeException(refusal.get(), null));
      }
      if (column.value().holdsText() && !Text.isUtf8(stored)) {
        String finding = "value is not UTF-8, and the column holds text";
        throw new SerializationException(
                finding + "; name its charset in the profile, or keep it in a binary column", null)
            .diagnosed(new Diagnosis(Problem.NOT_UTF8_FOR_TEXT_COLUMN, finding, List.of()));
      }
    }
    return new RowPlan.Write(key, effect, basis, sizeBefore, stored, signedAsPlain);
  }
}
