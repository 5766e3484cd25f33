package io.blobpress.examples;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

/** A JPA entity with compressed text, for providers other than Hibernate. */
@Entity
public class Article {
  /** Stores text compressed. Spring or CDI passes the application's instance to the constructor. */
  public static class CompressedText implements AttributeConverter<String, byte[]> {
    private final CompressedType<String> type;

    public CompressedText(Blobpress press) {
      type = press.profile("articles").type(String.class);
    }

    @Override
    public byte @Nullable [] convertToDatabaseColumn(@Nullable String text) {
      return text == null ? null : type.encode(text);
    }

    @Override
    public @Nullable String convertToEntityAttribute(byte @Nullable [] stored) {
      return stored == null ? null : type.decode(stored);
    }
  }

  @Id long id;

  @Convert(converter = CompressedText.class)
  @Column(length = Integer.MAX_VALUE)
  @Nullable String body;
}
