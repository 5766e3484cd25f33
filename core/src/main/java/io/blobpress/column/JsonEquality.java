package io.blobpress.column;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.IOException;

/**
 * Compares JSON by meaning. A {@code jsonb} column keeps neither spacing nor the order of names.
 */
final class JsonEquality {
  private static final ObjectReader READER =
      new ObjectMapper()
          .reader()
          .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private JsonEquality() {}

  /** False also if either is not JSON. */
  static boolean test(byte[] one, byte[] other) {
    try {
      return READER.readTree(one).equals(JsonEquality::compare, READER.readTree(other));
    } catch (IOException | NumberFormatException e) {
      return false;
    }
  }

  private static int compare(JsonNode one, JsonNode other) {
    if (one.isNumber() && other.isNumber()) {
      return one.decimalValue().compareTo(other.decimalValue());
    }
    return one.equals(other) ? 0 : 1;
  }
}
