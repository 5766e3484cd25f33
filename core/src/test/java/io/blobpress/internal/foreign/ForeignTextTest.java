package io.blobpress.internal.foreign;

import static io.blobpress.internal.foreign.Stored.as;
import static io.blobpress.internal.foreign.Stored.hex;
import static io.blobpress.internal.foreign.Stored.profile;
import static io.blobpress.internal.foreign.Stored.reading;
import static io.blobpress.internal.foreign.Stored.readingAll;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.format.Format;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForeignTextTest {
  private static final String JSON = "{\"name\":\"Zoë – 5 €\"}";

  record Person(String name) {}

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void decodeText_byteOrderMarkOutranksTheProfile(String charset) {
    Profile profile = readingAll().with(p -> p.charset(Charset.forName("windows-1252")));
    byte[] original = ("\uFEFF" + JSON).getBytes(Charset.forName(charset));
    for (byte[] stored : List.of(original, as(Format.GZIP, original))) {
      assertThat(profile.decodeText(stored)).isEqualTo(JSON);
      assertThat(profile.type(Person.class).decode(stored)).isEqualTo(new Person("Zoë – 5 €"));
      assertThat(profile.decode(stored)).isEqualTo(original);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "windows-1252"})
  void encodeText_inTheProfilesCharset(String name) {
    Charset charset = Charset.forName(name);
    Profile profile = profile(p -> p.write(Format.GZIP).charset(charset));
    byte[] stored = profile.type(Person.class).encode(new Person("Zoë – 5 €"));

    assertThat(profile.decode(stored)).isEqualTo(JSON.getBytes(charset));
    assertThat(profile.encodeText(JSON)).isEqualTo(stored);
    assertThat(profile.decodeText(stored)).isEqualTo(JSON);
    assertThat(profile.decodeText(reading().encodeText(JSON)))
        .as("an envelope is UTF-8")
        .isEqualTo(JSON);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, 61e9",
    "UTF-16LE, 610062",
    "UTF-16LE, 00d86100",
    "windows-1252, 6181",
    "US-ASCII, 61e9"
  })
  void decodeText_bytesThatAreNotValid(String charset, String bytes) {
    Profile profile = profile(p -> p.read(Format.GZIP).charset(Charset.forName(charset)));

    assertThatThrownBy(() -> profile.decodeText(as(Format.GZIP, hex(bytes))))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("not valid " + charset);
  }

  @Test
  void encodeText_thatTheCharsetCannotHoldOrWouldMisread() {
    Profile profile = profile(p -> p.write(Format.GZIP).charset(Charset.forName("windows-1252")));
    for (String text : List.of("東京", "ÿþab", "ï»¿ab")) {
      assertThatThrownBy(() -> profile.encodeText(text))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("windows-1252");
    }
  }

  @Test
  void encodeText_leadingByteOrderMarkOrReplacementCharacterIsKept() {
    for (Charset charset : List.of(UTF_8, UTF_16LE)) {
      Profile profile = profile(p -> p.write(Format.GZIP).charset(charset));
      for (String text : List.of("\uFEFFa", "\uFEFF", "a\uFFFD")) {
        assertThat(profile.decodeText(profile.encodeText(text))).isEqualTo(text);
      }
    }
  }

  @Test
  void decodeText_charsetNamedByTheCaller() {
    Profile profile = reading();
    byte[] stored = profile.encode("größe".getBytes(UTF_16LE));

    assertThat(profile.decodeText(stored, UTF_16LE)).isEqualTo("größe");
    assertThatThrownBy(() -> profile.decodeText(stored, UTF_8))
        .isInstanceOf(SerializationException.class);
  }
}
