package io.blobpress.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** How a run ended. */
@SuppressWarnings("ArrayRecordComponent")
record Result(int status, byte[] bytes, String err) {
  String out() {
    return new String(bytes, UTF_8);
  }

  Result succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Asserts a status, and a message with these parts and no stack trace. */
  Result failed(int expectedStatus, String... parts) {
    assertThat(err).contains(parts).doesNotContain("Exception", "at io.blobpress");
    assertThat(status).as(err).isEqualTo(expectedStatus);
    return this;
  }

  JsonNode json() {
    return parse(succeeded().out());
  }

  List<JsonNode> jsonLines() {
    return out().lines().map(Result::parse).toList();
  }

  private static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
