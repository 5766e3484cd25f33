package io.blobpress.jackson3;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.text.DateFormat;
import java.time.Instant;
import java.time.Month;
import java.util.Date;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.deser.jdk.NumberDeserializers;
import tools.jackson.databind.deser.std.StdScalarDeserializer;
import tools.jackson.databind.ext.sql.JavaSqlDateSerializer;
import tools.jackson.databind.ext.sql.JavaSqlTimestampDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.Serializers;
import tools.jackson.databind.ser.jdk.JavaUtilDateSerializer;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** Keeps what Jackson drops by default, in the forms that the default serializer has for it. */
@SuppressWarnings("JavaUtilDate")
final class ExactTypesModule extends SimpleModule {
  private static final long serialVersionUID = 1L;
  private static final Pattern FRACTION = Pattern.compile("(?<=:\\d\\d\\.)\\d{3,9}");

  ExactTypesModule() {
    addDeserializer(Number.class, new UntypedNumberReader());
    addSerializer(Timestamp.class, new TimestampWriter());
    addDeserializer(Timestamp.class, new TimestampReader());
    addSerializer(java.sql.Date.class, new SqlDateWriter());
    addSerializer(Month.class, ToStringSerializer.instance); // By name, like any other enum.
    addSerializer(Locale.class, ToStringSerializer.instance); // de_DE, not de-DE.
  }

  @Override
  public void setupModule(SetupContext context) {
    super.setupModule(context);
    context.addSerializers(new Jackson2Trees());
  }

  /** Reads a fraction as a {@code Double} only if that prints the same digits. */
  private static final class UntypedNumberReader extends StdScalarDeserializer<Number> {
    UntypedNumberReader() {
      super(Number.class);
    }

    @Override
    public Number deserialize(JsonParser in, DeserializationContext context) {
      if (!in.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
        return (Number) NumberDeserializers.NumberDeserializer.instance.deserialize(in, context);
      }
      Double near = Double.valueOf(in.getString());
      return near.toString().equals(in.getString()) ? near : new BigDecimal(in.getString());
    }
  }

  /** Writes nine digits of the second where three are not enough. */
  private static final class TimestampWriter extends JavaUtilDateSerializer {
    @Override
    public void serialize(Date value, JsonGenerator out, SerializationContext context) {
      int nanos = ((Timestamp) value).getNanos();
      if (nanos % 1_000_000 == 0) {
        super.serialize(value, out, context);
      } else {
        String inMillis = ((DateFormat) context.getConfig().getDateFormat().clone()).format(value);
        String digits = Integer.toString(1_000_000_000 + nanos).substring(1);
        out.writeString(FRACTION.matcher(inMillis).replaceFirst(digits).replace("Z", "+00:00"));
      }
    }
  }

  private static final class TimestampReader extends JavaSqlTimestampDeserializer {
    @Override
    public @Nullable Timestamp deserialize(JsonParser in, DeserializationContext context) {
      Matcher digits = FRACTION.matcher(in.hasToken(JsonToken.VALUE_STRING) ? in.getString() : "");
      Timestamp value = super.deserialize(in, context);
      if (value != null && digits.find()) {
        value.setNanos(Integer.parseInt((digits.group() + "000000").substring(0, 9)));
      }
      return value;
    }
  }

  /** The day alone is read as midnight in UTC, so it is written only for that moment. */
  private static final class SqlDateWriter extends JavaSqlDateSerializer {
    @Override
    public void serialize(java.sql.Date value, JsonGenerator out, SerializationContext context) {
      String day = value.toString();
      if (Instant.ofEpochMilli(value.getTime()).toString().equals(day + "T00:00:00Z")) {
        out.writeString(day);
      } else {
        context.defaultSerializeDateValue(value, out);
      }
    }
  }

  /** Jackson 3 would take a tree of Jackson 2 for a bean or a list. */
  private static final class Jackson2Trees extends Serializers.Base {
    @Override
    public @Nullable ValueSerializer<?> findSerializer(
        SerializationConfig config,
        JavaType type,
        BeanDescription.Supplier description,
        JsonFormat.Value format) {
      Class<?> each = type.getRawClass();
      while (each != null && !each.getName().equals("com.fasterxml.jackson.databind.JsonNode")) {
        each = each.getSuperclass();
      }
      return each == null ? null : new TreeWriter();
    }
  }

  private static final class TreeWriter extends ValueSerializer<Object> {
    @Override
    public void serialize(Object tree, JsonGenerator out, SerializationContext context) {
      String json = tree.toString();
      out.writeRawValue(json.isEmpty() ? "null" : json); // A missing node prints nothing.
    }
  }
}
