package io.blobpress;

import io.blobpress.internal.Deserialized;
import io.blobpress.internal.Fault;
import io.blobpress.internal.foreign.Unpacked;
import io.blobpress.internal.object.LossPolicy;
import io.blobpress.internal.object.UnknownProperties;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.concurrent.atomic.AtomicInteger;

/** Objects through a serializer. */
final class ObjectConversion implements Conversion<Object> {
  /**
   * Jackson writes many classes that it cannot read, such as one without a usable constructor. The
   * first values of a type are read back, so that this shows before rows are stored.
   */
  private static final int VALUES_READ_BACK = 16;

  private final Type type;
  private final Serializer serializer;
  private final Pipeline pipeline;
  private final UnknownProperties unknownProperties;
  private final boolean isText;
  private final AtomicInteger readBack = new AtomicInteger();

  ObjectConversion(Type type, Serializer serializer, LossPolicy policy, Pipeline pipeline) {
    this.unknownProperties = new UnknownProperties(serializer, type, policy);
    this.type = type;
    this.serializer = serializer;
    this.pipeline = pipeline;
    this.isText = serializer.isText();
  }

  @Override
  public boolean isText() {
    return isText;
  }

  @Override
  public byte[] toBytes(Object value) {
    return inProfileCharset(serialize(value));
  }

  @Override
  public byte[] toBytesReplacing(Object value, Unpacked replaced, boolean fromTextColumn) {
    byte[] changed = serialize(value);
    byte[] stored = serialized(replaced, fromTextColumn);
    try {
      return inProfileCharset(unknownProperties.keep(stored, changed));
    } catch (Fault e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw failure("the value to replace is not a %s: %s; write the new value without it", e);
    }
  }

  private byte[] serialize(Object value) {
    byte[] bytes;
    try {
      bytes = serializer.toBytes(value, type);
    } catch (IOException | RuntimeException e) {
      throw failure("cannot serialize %s: %s", e);
    }
    if (readBack.get() < VALUES_READ_BACK) {
      deserialize(bytes, "%s is not written, because it could not be read back: %s");
      readBack.incrementAndGet();
    }
    return bytes;
  }

  private byte[] inProfileCharset(byte[] bytes) {
    return isText ? pipeline.fromUtf8(bytes) : bytes;
  }

  private byte[] serialized(Unpacked value, boolean fromTextColumn) {
    return isText ? pipeline.toUtf8(value, fromTextColumn) : value.bytes();
  }

  @Override
  public Object fromBytes(Unpacked value, boolean fromTextColumn) {
    return deserialize(
        serialized(value, fromTextColumn),
        "value is intact but is not a %s: %s; read it as text or bytes to see what it holds");
  }

  private Object deserialize(byte[] bytes, String message) {
    try {
      return Deserialized.require(serializer.fromBytes(bytes, type), type);
    } catch (IOException | RuntimeException e) {
      throw failure(message, e);
    }
  }

  private Fault failure(String message, Exception cause) {
    return new Fault(Fault.Kind.SERIALIZATION, Deserialized.explain(message, type, cause), cause);
  }
}
