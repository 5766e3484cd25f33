package io.blobpress.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.blobpress.column.internal.keys.RowKey;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
  @Test
  void toString_plainValues_needNoQuotes() {
    assertThat(Key.of(42, "acme corp", new byte[] {0, -1})).hasToString("42,acme corp,00ff");
  }

  @Test
  void toString_awkwardValues_areQuotedAndHarmless() {
    assertThat(Key.of("Smith, J.", "", "a\u001b[2J\"\\"))
        .hasToString("\"Smith, J.\",\"\",\"a\\u001b[2J\\\"\\\\\"");
  }

  @Test
  void of_numbersOfAnyType_areEqual() {
    assertThat(Key.of(7)).isEqualTo(Key.of(7L)).isEqualTo(Key.of(BigInteger.valueOf(7)));
    assertThat(Key.of(BigInteger.TWO.pow(63)).values())
        .containsExactly(new BigDecimal("9223372036854775808"));
  }

  @Test
  void parse_whatToStringWrote_isTheSameKey() {
    Random random = new Random(1);
    List<String> pieces =
        List.of("a", ",", "\"", "\\", " ", "\n", "u0041", "\u202e", "é", "😀", "$1");
    for (int round = 0; round < 5000; round++) {
      Object[] values = new Object[1 + random.nextInt(3)];
      Arrays.setAll(
          values,
          i ->
              random
                  .ints(random.nextInt(5), 0, pieces.size())
                  .mapToObj(pieces::get)
                  .collect(Collectors.joining()));
      Key key = Key.of(values);
      assertThat(parse(key.toString(), values.length)).isEqualTo(key);
    }
  }

  @Test
  void parse_singleColumn_takesTheTextAsItIs() {
    assertThat(parse("C:\\a,b", 1)).isEqualTo(Key.of("C:\\a,b"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a,", ",a", "a,,b", "\"a", "\"a\"b", "\"\\x\""})
  void parse_malformed_isRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> parse(text, 2))
        .withMessageContaining("double quotes");
  }

  private static Key parse(String text, int columns) {
    return new Key(RowKey.parse(text, columns));
  }
}
