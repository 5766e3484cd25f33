package io.blobpress.internal.pipeline;

import io.blobpress.internal.Deserialized;
import io.blobpress.internal.Fault;
import io.blobpress.internal.foreign.Unpacked;
import io.blobpress.internal.object.LossPolicy;
import io.blobpress.internal.object.UnknownProperties;
import io.blobpress.internal.object.WriteCheck;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.lang.reflect.Type;

/** Objects through a serializer. */
final class ObjectConversion implements Conversion<Object> {
  private final Type type;
  private final Serializer serializer;
  private final Pipeline pipeline;
  private final UnknownProperties unknownProperties;
  private final boolean isText;
  private final WriteCheck check;

  ObjectConversion(Type type, Serializer serializer, LossPolicy policy, Pipeline pipeline) {
    this.unknownProperties = new UnknownProperties(serializer, type, policy);
    this.check = new WriteCheck(serializer, type, policy);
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
    check.check(value, bytes);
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
    byte[] bytes = serialized(value, fromTextColumn);
    try {
      return Deserialized.require(serializer.fromBytes(bytes, type), type);
    } catch (IOException | RuntimeException e) {
      throw failure(
          "value is intact but is not a %s: %s; read it as text or bytes to see what it holds", e);
    }
  }

  private Fault failure(String message, Exception cause) {
    return new Fault(Fault.Kind.SERIALIZATION, Deserialized.explain(message, type, cause), cause);
  }
}
