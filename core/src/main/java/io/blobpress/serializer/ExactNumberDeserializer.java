package io.blobpress.serializer;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.deser.std.NumberDeserializers;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import java.io.IOException;
import java.math.BigDecimal;

/**
 * Reads a fraction where the type is only {@code Object} or {@code Number}: as a {@code Double} if
 * that prints the same digits, and otherwise as a {@code BigDecimal}, so that no digit is lost.
 */
final class ExactNumberDeserializer extends StdScalarDeserializer<Number> {
  private static final long serialVersionUID = 1L;

  ExactNumberDeserializer() {
    super(Number.class);
  }

  @Override
  public Number deserialize(JsonParser parser, DeserializationContext context) throws IOException {
    if (parser.currentToken() != JsonToken.VALUE_NUMBER_FLOAT) {
      return (Number) NumberDeserializers.NumberDeserializer.instance.deserialize(parser, context);
    }
    String digits = parser.getText();
    Double approximate = Double.valueOf(digits);
    return approximate.toString().equals(digits) ? approximate : new BigDecimal(digits);
  }
}
