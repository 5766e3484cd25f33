package io.blobpress.internal.pipeline;

import io.blobpress.internal.foreign.Unpacked;
import java.lang.reflect.Type;
import java.nio.ByteBuffer;

/** The step between a Java value and its original bytes. */
public interface Conversion<T> {
  byte[] toBytes(T value);

  /** Like {@link #toBytes}, for a value that was read from {@code replaced} and takes its place. */
  default byte[] toBytesReplacing(T value, Unpacked replaced, boolean fromTextColumn) {
    return toBytes(value);
  }

  T fromBytes(Unpacked value, boolean fromTextColumn);

  /** Whether the bytes are made from characters. */
  default boolean isText() {
    return false;
  }

  static Conversion<?> of(Type type, Settings settings, Pipeline pipeline) {
    if (type == byte[].class) {
      return new OfBytes();
    }
    if (type == ByteBuffer.class) {
      return new OfBuffer();
    }
    return type == String.class
        ? new OfText(pipeline)
        : new ObjectConversion(type, settings.serializer(), settings.lossPolicy(), pipeline);
  }

  record OfBytes() implements Conversion<byte[]> {
    @Override
    public byte[] toBytes(byte[] value) {
      return value;
    }

    @Override
    public byte[] fromBytes(Unpacked value, boolean fromTextColumn) {
      return value.bytes();
    }
  }

  record OfBuffer() implements Conversion<ByteBuffer> {
    @Override
    public byte[] toBytes(ByteBuffer value) {
      byte[] bytes = new byte[value.remaining()];
      value.get(value.position(), bytes);
      return bytes;
    }

    @Override
    public ByteBuffer fromBytes(Unpacked value, boolean fromTextColumn) {
      return ByteBuffer.wrap(value.bytes());
    }
  }

  record OfText(Pipeline pipeline) implements Conversion<String> {
    @Override
    public boolean isText() {
      return true;
    }

    @Override
    public byte[] toBytes(String value) {
      return pipeline.fromText(value);
    }

    @Override
    public String fromBytes(Unpacked value, boolean fromTextColumn) {
      return pipeline.toText(value, fromTextColumn);
    }
  }
}
