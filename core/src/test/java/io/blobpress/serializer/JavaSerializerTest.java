package io.blobpress.serializer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.SerializationException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JavaSerializerTest {
  record Allowed(String name, List<Object> parts) implements Serializable {}

  record Stranger() implements Serializable {}

  private final Blobpress press =
      Blobpress.builder()
          .profile(
              "strict",
              p -> p.serializer(JavaSerializer.allowing(Allowed.class.getName(), "java.util.*")))
          .profile(
              "wide", p -> p.serializer(JavaSerializer.allowing("io.blobpress.**", "java.util.*")))
          .build();
  private final CompressedType<Allowed> strict = press.profile("strict").type(Allowed.class);

  @AfterEach
  void close() {
    press.close();
  }

  @Test
  void allowedClasses_comeBack() {
    Allowed value =
        new Allowed(
            "a", new ArrayList<>(List.of(1L, Map.of("k", 2.0), new HashMap<>(Map.of(1, 'c')))));
    assertThat(strict.decode(strict.encode(value))).isEqualTo(value);
  }

  @Test
  void otherClass_isRefusedOnWriteAsOnRead() {
    Allowed value = new Allowed("a", List.of(new Stranger()));
    byte[] stored = press.profile("wide").type(Allowed.class).encode(value);

    assertThatThrownBy(() -> strict.encode(value))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("Stranger is not on the allow-list");
    assertThatThrownBy(() -> strict.decode(stored))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("Stranger is not on the allow-list");
  }

  @Test
  void defaultProfile_doesNotDeserializeJava() {
    byte[] stored = strict.encode(new Allowed("a", List.of()));
    assertThatThrownBy(() -> press.type(Allowed.class).decode(stored))
        .isInstanceOf(SerializationException.class);
  }

  @Test
  void allowing_needsAList() {
    assertThatIllegalArgumentException().isThrownBy(JavaSerializer::allowing);
    assertThatIllegalArgumentException().isThrownBy(() -> JavaSerializer.allowing("*"));
    assertThatIllegalArgumentException().isThrownBy(() -> JavaSerializer.allowing("a.B;**"));
  }
}
