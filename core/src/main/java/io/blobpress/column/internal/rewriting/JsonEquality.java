package io.blobpress.column.internal.rewriting;

import io.blobpress.internal.json.Json;

/**
 * Compares JSON by meaning. A {@code jsonb} column keeps neither spacing nor the order of names.
 */
final class JsonEquality {
  private JsonEquality() {}

  /** False also if either is not JSON. */
  static boolean test(byte[] one, byte[] other) {
    Json first = Json.parse(one);
    return first != null && first.equals(Json.parse(other));
  }
}
