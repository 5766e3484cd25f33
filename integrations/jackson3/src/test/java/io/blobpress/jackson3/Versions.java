package io.blobpress.jackson3;

import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;

/** A serializer that writes with one version of Jackson and reads with one. */
@SuppressWarnings("ImmutableEnumChecker") // Serializers only cache.
enum Versions implements Serializer {
  TWO(JacksonSerializer.create(), JacksonSerializer.create()),
  THREE(Jackson3Serializer.create(), Jackson3Serializer.create()),
  TWO_TO_THREE(JacksonSerializer.create(), Jackson3Serializer.create()),
  THREE_TO_TWO(Jackson3Serializer.create(), JacksonSerializer.create());

  private final Serializer writer;
  private final Serializer reader;

  Versions(Serializer writer, Serializer reader) {
    this.writer = writer;
    this.reader = reader;
  }

  boolean readsWithThree() {
    return reader instanceof Jackson3Serializer;
  }

  @Override
  public void write(Object value, Type type, OutputStream out) throws IOException {
    writer.write(value, type, out);
  }

  @Override
  public Object read(InputStream in, Type type) throws IOException {
    return reader.read(in, type);
  }

  @Override
  public Object fromBytes(byte[] bytes, Type type) throws IOException {
    return reader.fromBytes(bytes, type);
  }

  @Override
  public boolean isText() {
    return writer.isText();
  }
}
