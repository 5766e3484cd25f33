package io.blobpress.serializer;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.std.DateDeserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.Serializers;
import com.fasterxml.jackson.databind.ser.std.DateSerializer;
import com.fasterxml.jackson.databind.ser.std.SqlDateSerializer;
import java.io.IOException;
import java.sql.Timestamp;
import java.text.DateFormat;
import java.time.Instant;
import java.util.Date;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what Jackson drops by default. All that it writes, Jackson also reads without it. A
 * property with a {@code @JsonFormat} of its own keeps that format.
 */
@SuppressWarnings("JavaUtilDate")
final class ExactTypesModule extends SimpleModule {
  private static final long serialVersionUID = 1L;
  private static final Pattern FRACTION = Pattern.compile("(?<=:\\d\\d\\.)\\d{3,9}");

  ExactTypesModule() {
    addDeserializer(Number.class, new ExactNumberDeserializer());
    addSerializer(Timestamp.class, new TimestampWriter());
    addDeserializer(Timestamp.class, new TimestampReader());
    addSerializer(java.sql.Date.class, new SqlDateWriter());
  }

  @Override
  public void setupModule(SetupContext context) {
    super.setupModule(context);
    context.addSerializers(new Jackson3Trees());
  }

  /** Writes nine digits of the second where three are not enough. */
  private static final class TimestampWriter extends DateSerializer {
    private static final long serialVersionUID = 1L;

    @Override
    public void serialize(Date value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      int nanos = ((Timestamp) value).getNanos();
      if (nanos % 1_000_000 == 0) {
        super.serialize(value, out, provider);
        return;
      }
      String digits = Integer.toString(1_000_000_000 + nanos).substring(1);
      DateFormat format = (DateFormat) provider.getConfig().getDateFormat().clone();
      out.writeString(FRACTION.matcher(format.format(value)).replaceFirst(digits));
    }
  }

  private static final class TimestampReader extends DateDeserializers.TimestampDeserializer {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Timestamp deserialize(JsonParser parser, DeserializationContext context)
        throws IOException {
      Matcher fraction =
          FRACTION.matcher(parser.hasToken(JsonToken.VALUE_STRING) ? parser.getText() : "");
      Timestamp value = super.deserialize(parser, context);
      if (value != null && fraction.find()) {
        value.setNanos(Integer.parseInt((fraction.group() + "000000").substring(0, 9)));
      }
      return value;
    }
  }

  /**
   * Jackson writes the day in the JVM's zone and reads it as midnight in UTC, which in America is
   * the day before. So the day alone is written only where that gives the same value.
   */
  private static final class SqlDateWriter extends SqlDateSerializer {
    private static final long serialVersionUID = 1L;

    @Override
    public void serialize(java.sql.Date value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      if (Instant.ofEpochMilli(value.getTime()).toString().equals(value + "T00:00:00Z")) {
        super.serialize(value, out, provider);
      } else {
        provider.defaultSerializeDateValue(value, out);
      }
    }
  }

  /** Jackson 2 would take a tree of Jackson 3 for a bean, and write none of its content. */
  private static final class Jackson3Trees extends Serializers.Base {
    @Override
    public @Nullable JsonSerializer<?> findSerializer(
        SerializationConfig config, JavaType type, BeanDescription description) {
      for (Class<?> each = type.getRawClass(); each != null; each = each.getSuperclass()) {
        if (each.getName().equals("tools.jackson.databind.JsonNode")) {
          return new PrintedTree();
        }
      }
      return null;
    }
  }

  private static final class PrintedTree extends JsonSerializer<Object> {
    @Override
    public void serialize(Object tree, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      String json = tree.toString();
      out.writeRawValue(json.isEmpty() ? "null" : json); // A missing node prints nothing.
    }
  }
}
