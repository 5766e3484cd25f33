package io.blobpress.column;

import io.blobpress.BlobpressException;
import io.blobpress.Profile;
import io.blobpress.column.internal.keys.KeyedColumn;
import io.blobpress.error.Diagnosis;
import io.blobpress.error.Diagnosis.Problem;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.sql.Condition;
import io.blobpress.internal.sql.Dialect;
import io.blobpress.internal.sql.Sql;
import io.blobpress.internal.sql.Table;
import io.blobpress.internal.sql.TableColumn;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How to read those text columns of a table whose text stands for something else.
 *
 * @param latin1 the columns that can hold bytes, one for each character
 * @param largeObjects what the user has said of numbers in a text column, if anything
 */
record TextColumns(List<String> latin1, @Nullable LargeObjects largeObjects) {
  private static final int SAMPLED_PAGES = 2_000;

  /** The column as its values are to be fetched. */
  TableColumn toRead(TableColumn column) {
    return largeObjects == LargeObjects.FOLLOW && column.kind() == TableColumn.Kind.TEXT
        ? column.asLargeObjects()
        : column;
  }

  Profile toRead(TableColumn column, Profile profile) {
    return latin1.contains(column.name())
        ? profile.with(settings -> settings.readWrapped(Wrapper.LATIN1))
        : profile;
  }

  KeyedColumn toRead(KeyedColumn column) {
    return column
        .withValue(toRead(column.value()))
        .withProfile(toRead(column.value(), column.profile()));
  }

  /** Refuses a column if a row of the range has a large object's number that nobody explained. */
  void checkRange(KeyedColumn column, TableColumn fetched, Condition range) {
    if (mayBeNumbers(column, fetched)) {
      column.transaction(on -> check(on, column.table().table(), fetched, "", range));
    }
  }

  /** Like {@link #checkRange}, with work that does not grow with the table. */
  void checkSample(KeyedColumn column) {
    Table table = column.table().table();
    if (mayBeNumbers(column, column.value())) {
      column.transaction(
          on -> {
            String pages =
                table
                    .dialect()
                    .pageSample(on, table, SAMPLED_PAGES)
                    .filter(sample -> sample.share() < 1)
                    .map(Dialect.PageSample::clause)
                    .orElse("");
            return check(on, table, column.value(), pages, Condition.ALWAYS);
          });
    }
  }

  private boolean mayBeNumbers(KeyedColumn column, TableColumn fetched) {
    return largeObjects == null
        && fetched.kind() == TableColumn.Kind.TEXT
        && column.table().dialect().numbersLargeObjects();
  }

  private static boolean check(
      Connection connection, Table table, TableColumn text, String pages, Condition range)
      throws SQLException {
    Optional<Condition> found = table.dialect().namesLargeObject(connection, text).map(range::and);
    String rows = "SELECT 1 FROM " + table.sql() + " t" + pages;
    if (found.isEmpty()
        || !Sql.exists(
            connection,
            rows + found.get().where() + table.dialect().limit(1),
            found.get().parameters())) {
      return true;
    }
    String finding =
        "%s.%s holds numbers of large objects, as Hibernate's @Lob leaves them"
            .formatted(table.name(), text.name());
    throw new BlobpressException(
            finding
                + "; call withLargeObjects(LargeObjects.FOLLOW) to read the objects, or IGNORE if"
                + " the numbers are the values",
            null)
        .diagnosed(new Diagnosis(Problem.LARGE_OBJECT_NUMBERS, finding, List.of()));
  }
}
