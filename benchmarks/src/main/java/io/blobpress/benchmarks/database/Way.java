package io.blobpress.benchmarks.database;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.benchmarks.GzipConverter;
import io.blobpress.jdbi.BlobpressPlugin;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jdbi.v3.core.result.ResultIterable;
import org.jdbi.v3.core.statement.PreparedBatch;
import org.jdbi.v3.core.statement.Query;

/**
 * One way to keep a row's bytes in a column.
 *
 * @param columnType the column's definition
 * @param parameter the expression that the bound value goes through
 */
record Way(
    String name,
    String columnType,
    String parameter,
    BiConsumer<PreparedBatch, byte[]> binder,
    Function<Query, ResultIterable<byte[]>> reader) {
  static Way plain(String name, String columnType) {
    return new Way(
        name,
        columnType,
        "?",
        (batch, value) -> batch.bind(1, value),
        query -> query.mapTo(byte[].class));
  }

  /** A PostgreSQL text or jsonb column. Only its size is compared. */
  static Way text(String type) {
    return new Way(
        type,
        type,
        "CAST(? AS " + type + ")",
        (batch, value) -> batch.bind(1, new String(value, UTF_8)),
        query -> query.mapTo(String.class).map(text -> text.getBytes(UTF_8)));
  }

  static Way gzip(String columnType) {
    return new Way(
        "gzip",
        columnType,
        "?",
        (batch, value) -> batch.bind(1, GzipConverter.compress(value)),
        query -> query.mapTo(byte[].class).map(GzipConverter::expand));
  }

  static Way blobpress(String name, String columnType, String profile) {
    QualifiedType<byte[]> type =
        QualifiedType.of(byte[].class).with(BlobpressPlugin.qualifier(profile));
    return new Way(
        name,
        columnType,
        "?",
        (batch, value) -> batch.bindByType(1, value, type),
        query -> query.mapTo(type));
  }
}
