package io.blobpress.jdbi.internal.overlooked;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.UnknownFormatException;
import io.blobpress.format.Format;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.sql.Blob;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.argument.Arguments;
import org.jdbi.v3.core.argument.QualifiedArgumentFactory;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.mapper.ColumnMapper;
import org.jdbi.v3.core.mapper.ColumnMappers;
import org.jdbi.v3.core.mapper.NoSuchMapperException;
import org.jdbi.v3.core.mapper.QualifiedColumnMapperFactory;
import org.jdbi.v3.core.qualifier.QualifiedType;
import org.jspecify.annotations.Nullable;

/**
 * Binds and maps {@link Inferred} members, whose rows may be compressed or not, and {@link
 * Unmatched} ones.
 */
record InferredValues(Blobpress press, Consumer<String> warnOnce)
    implements QualifiedArgumentFactory, QualifiedColumnMapperFactory {

  /**
   * A member that never was read as compressed stays uncompressed, if Jdbi can bind it so: its
   * column may be text, and a node with an older plugin would take an envelope for the content.
   */
  @Override
  public Optional<Argument> build(
      QualifiedType<?> type, @Nullable Object value, ConfigRegistry config) {
    Arguments arguments = config.get(Arguments.class);
    if (find(Unmatched.class, type).isPresent()) {
      return arguments.findFor(type.getType(), value);
    }
    return find(Inferred.class, type)
        .flatMap(
            member -> {
              Optional<Argument> plain =
                  member.readsCompressed()
                      ? Optional.empty()
                      : arguments.findFor(type.getType(), value);
              if (plain.isPresent()) {
                warnOnce.accept(member.warning());
              }
              return plain.or(() -> arguments.findFor(type.with(member.compressed()), value));
            });
  }

  @Override
  public Optional<ColumnMapper<?>> build(QualifiedType<?> type, ConfigRegistry config) {
    Optional<Unmatched> unmatched = find(Unmatched.class, type);
    if (unmatched.isPresent()) {
      return plainMapper(type, config).map(plain -> refusingEnvelopes(plain, unmatched.get()));
    }
    return find(Inferred.class, type)
        .map(member -> mapper(type, member, plainMapper(type, config), config));
  }

  private ColumnMapper<?> refusingEnvelopes(ColumnMapper<?> plain, Unmatched unmatched) {
    return (row, column, context) -> {
      Object value = plain.map(row, column, context);
      if (startsLikeAnEnvelope(value instanceof Optional<?> some ? some.orElse(null) : value)) {
        refuseEnvelope(unmatched, row, column);
      }
      return value;
    };
  }

  void refuseEnvelope(Unmatched unmatched, ResultSet row, int column) throws SQLException {
    if (isEnvelope(row, column)) {
      throw unmatched.refusal(row.getMetaData().getColumnLabel(column));
    }
  }

  /**
   * As text, an envelope is PostgreSQL's hex or escapes, broken UTF-8, or Base64. Once a statement
   * is prepared on the server, PostgreSQL's driver gives the array's address.
   */
  static boolean startsLikeAnEnvelope(@Nullable Object value) {
    return value instanceof String text
        ? text.startsWith("\\")
            || text.startsWith("\uFFFD")
            || text.startsWith("wd9")
            || text.startsWith("[B@")
        : value instanceof byte[] bytes && bytes.length > 0 && bytes[0] == (byte) 0xC1;
  }

  /** Decodes a value that is compressed, and leaves any other to {@code plain}. */
  ColumnMapper<?> mapper(
      QualifiedType<?> type,
      Inferred member,
      Optional<? extends ColumnMapper<?>> plain,
      ConfigRegistry config) {
    ColumnMapper<?> decoder =
        config.get(ColumnMappers.class).findFor(type.with(member.compressed())).orElseThrow();
    return (row, column, context) -> {
      try {
        if (plain.isEmpty()
            || member.readsCompressed()
            || press.formatOf(row, column).isPresent()) {
          return decoder.map(row, column, context);
        }
      } catch (BlobpressException e) {
        if (!(e instanceof UnknownFormatException) || plain.isEmpty() || isEnvelope(row, column)) {
          throw e.at(member.member() + e.location().map(place -> ", from " + place).orElse(""));
        }
      }
      return type.getType() == String.class && isBinary(row.getObject(column))
          ? text(row.getBytes(column), member) // PostgreSQL's driver would give the bytes in hex.
          : plain.orElseThrow().map(row, column, context);
    };
  }

  boolean isEnvelope(ResultSet row, int column) throws SQLException {
    return press.formatOf(row, column).orElse(null) == Format.BLOBPRESS;
  }

  static boolean isBinary(@Nullable Object cell) {
    return cell instanceof byte[] || cell instanceof Blob;
  }

  static Optional<ColumnMapper<?>> plainMapper(QualifiedType<?> type, ConfigRegistry config) {
    try {
      return config.get(ColumnMappers.class).findFor(type.getType());
    } catch (NoSuchMapperException e) {
      return Optional.empty(); // An Optional of a type that has no mapper.
    }
  }

  private static String text(byte[] bytes, Inferred member) {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new UnknownFormatException(
              "value is neither UTF-8 text nor in a format that the profile reads; add its format"
                  + " to the profile",
              e)
          .at(member.member());
    }
  }

  private static <A> Optional<A> find(Class<A> qualifier, QualifiedType<?> type) {
    return type.getQualifiers().stream()
        .filter(qualifier::isInstance)
        .map(qualifier::cast)
        .findFirst();
  }
}
