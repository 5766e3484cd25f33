package io.blobpress.benchmarks.entity;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.blobpress.benchmarks.GzipConverter;
import io.blobpress.hibernate.Compressed;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;

/** One entity, mapped in each of the ways that are compared. */
@MappedSuperclass
abstract class Document {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final ObjectReader READER =
      JSON.readerFor(new TypeReference<Map<String, Object>>() {});

  @Id long id;

  abstract Map<String, Object> body();

  abstract void body(Map<String, Object> value);

  static Map<String, Object> parse(byte[] json) {
    try {
      return READER.readValue(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Public, for Hibernate to make one. */
  public static class Gzip implements AttributeConverter<Map<String, Object>, byte[]> {
    @Override
    public byte[] convertToDatabaseColumn(Map<String, Object> value) {
      try {
        return GzipConverter.compress(JSON.writeValueAsBytes(value));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public Map<String, Object> convertToEntityAttribute(byte[] stored) {
      return parse(GzipConverter.expand(stored));
    }
  }

  @Entity(name = "strict_rows")
  static class Strict extends Document {
    @Compressed Map<String, Object> body = Map.of();

    @Override
    Map<String, Object> body() {
      return body;
    }

    @Override
    void body(Map<String, Object> value) {
      body = value;
    }
  }

  @Entity(name = "lenient_rows")
  static class Lenient extends Document {
    @Compressed Map<String, Object> body = Map.of();

    @Override
    Map<String, Object> body() {
      return body;
    }

    @Override
    void body(Map<String, Object> value) {
      body = value;
    }
  }

  @Entity(name = "gzipped_rows")
  static class Gzipped extends Document {
    @Convert(converter = Gzip.class)
    @Column(length = Integer.MAX_VALUE)
    Map<String, Object> body = Map.of();

    @Override
    Map<String, Object> body() {
      return body;
    }

    @Override
    void body(Map<String, Object> value) {
      body = value;
    }
  }

  @Entity(name = "jsonb_rows")
  static class Jsonb extends Document {
    @JdbcTypeCode(SqlTypes.JSON)
    Map<String, Object> body = Map.of();

    @Override
    Map<String, Object> body() {
      return body;
    }

    @Override
    void body(Map<String, Object> value) {
      body = value;
    }
  }

  /** The same JSON in a class that is no record, which every mapping copies by serializing it. */
  static final class Bean {
    @JsonValue private final Map<String, Object> fields;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    Bean(Map<String, Object> fields) {
      this.fields = fields;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Bean bean && fields.equals(bean.fields);
    }

    @Override
    public int hashCode() {
      return fields.hashCode();
    }
  }

  @Entity(name = "bean_rows")
  static class CompressedBean extends Document {
    @Compressed("strict_rows")
    Bean body = new Bean(Map.of());

    @Override
    Map<String, Object> body() {
      return body.fields;
    }

    @Override
    void body(Map<String, Object> value) {
      body = new Bean(value);
    }
  }

  @Entity(name = "jsonb_bean_rows")
  static class JsonbBean extends Document {
    @JdbcTypeCode(SqlTypes.JSON)
    Bean body = new Bean(Map.of());

    @Override
    Map<String, Object> body() {
      return body.fields;
    }

    @Override
    void body(Map<String, Object> value) {
      body = new Bean(value);
    }
  }
}
