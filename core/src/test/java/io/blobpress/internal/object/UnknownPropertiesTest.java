package io.blobpress.internal.object;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonInclude;
import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.internal.json.Json;
import io.blobpress.testing.LoggedWarnings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnknownPropertiesTest {
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  record Part(
      String id,
      int n,
      @JsonAlias("title") String name,
      @JsonAlias("inner") Part a,
      Part b,
      List<Part> list,
      Set<Part> set,
      Map<String, Part> map) {}

  @AutoClose LoggedWarnings warnings = LoggedWarnings.collect();
  private final Blobpress press =
      Blobpress.builder().profile("strict", p -> p.strictObjects()).build();

  @AfterEach
  void close() {
    press.close();
  }

  /** The stored value, the changed one, and the result. The class does not know u. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {n:1,u:[1.10,{v:null}]} | {n:2} | {n:2,u:[1.10,{v:null}]}
          {a:{n:1,b:{u:1}}} | {a:{n:2,b:{n:3}}} | {a:{n:2,b:{n:3,u:1}}}
          {name:"x",a:{u:2},u:1} | {} | {u:1}
          {title:"x",n:0,u:1} | {} | {u:1}
          {title:null,u:1} | {name:"y"} | {name:"y",u:1}
          {map:{k:{n:1,u:1},l:{n:2,u:2}}} | {map:{k:{n:2},l:{n:3}}} | {map:{k:{n:2,u:1},l:{n:3,u:2}}}
          {map:{k:{n:1,u:1},l:{n:2,u:2}}} | {map:{l:{n:2}}} | {map:{l:{n:2,u:2}}}
          {map:{k:{n:1,u:1}}} | {map:{l:{n:1}}} | {map:{l:{n:1,u:1}}}
          {list:[{n:1,u:1},{n:2,u:2}]} | {list:[{n:3},{n:2},{n:1}]} | {list:[{n:3},{n:2,u:2},{n:1,u:1}]}
          {list:[{n:1,u:1},{n:2,u:2}]} | {list:[{n:2}]} | {list:[{n:2,u:2}]}
          {list:[{n:1,u:1},{n:1,u:2}]} | {list:[{n:1},{n:1}]} | {list:[{n:1,u:1},{n:1,u:2}]}
          {list:[{id:"x",u:1},{id:"y",u:2}]} | {list:[{id:"z"},{id:"x",n:5}]} | {list:[{id:"z"},{id:"x",n:5,u:1}]}
          {list:[{n:1},{n:2,u:2}]} | {list:[{n:1},{n:1},{n:2}]} | {list:[{n:1},{n:1},{n:2,u:2}]}
          {list:[{n:1,u:1},{n:1,u:1}]} | {list:[{n:1}]} | {list:[{n:1,u:1}]}
          {list:[{n:1,u:1}]} | {a:{n:1}} | {a:{n:1,u:1}}
          {a:{id:"x",u:1}} | {a:{id:"y"}} | {a:{id:"y"}}
          {set:[{n:4,u:4},{n:1,u:1},{n:3,u:3},{n:2,u:2}]} | {set:[{n:3}]} | {set:[{n:3,u:3}]}
          """)
  void encodeReplacing_certainPlace_keepsUnknownOnly(String stored, String changed, String result)
      throws SQLException {
    assertThat(replace(press.profile("strict"), stored, changed)).isEqualTo(tree(json(result)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {u:0,list:[{n:1,u:"secret"}]} | {list:[{n:2}]} | {u:0,list:[{n:2}]}
          {list:[{n:1,u:1},{n:1,u:2}]} | {list:[{n:1}]} | {list:[{n:1}]}
          {list:[{n:1,u:1},{n:1,u:2},{n:2,u:3}]} | {list:[{n:1},{n:1},{n:1},{n:2}]} | {list:[{n:1},{n:1},{n:1},{n:2,u:3}]}
          {list:[{n:1,u:1}]} | {list:[{n:1},{n:1}]} | {list:[{n:1},{n:1}]}
          {a:{n:1,u:1},list:[{n:1}]} | {list:[{n:1},{n:1}]} | {list:[{n:1},{n:1}]}
          {a:{n:1,u:1},b:{n:2,u:2}} | {a:{n:2},b:{n:1}} | {a:{n:2},b:{n:1}}
          {inner:{n:1,u:1}} | {a:{n:1}} | {a:{n:1}}
          """)
  void encodeReplacing_uncertainPlace_warnsOnceOrRefuses(
      String stored, String changed, String result) throws SQLException {
    for (int i = 0; i < 2; i++) {
      assertThat(replace(press.profile("p"), stored, changed)).isEqualTo(tree(json(result)));
      assertThatThrownBy(() -> replace(press.profile("strict"), stored, changed))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("does not know");
    }
    assertThat(warnings.messages()).singleElement().asString().doesNotContain("secret");
  }

  @Test
  void encodeReplacing_storedValueOfAnotherType_isRefused() {
    assertThatThrownBy(() -> replace(press.profile("p"), "[1]", "{}"))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("the value to replace");
  }

  private Json replace(Profile profile, String stored, String changed) throws SQLException {
    CompressedType<Part> type = profile.type(Part.class);
    try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:")) {
      Part value = type.decode(press.encodeText(json(changed)));
      byte[] result = type.encodeReplacing(value, press.encodeText(json(stored)), connection);
      assertThat(type.decode(result)).isEqualTo(value);
      return tree(press.decodeText(result));
    }
  }

  private static String json(String bareNames) {
    return bareNames.replaceAll("(\\w+):", "\"$1\":");
  }

  private static Json tree(String json) {
    return requireNonNull(Json.parse(json.getBytes(UTF_8)));
  }
}
