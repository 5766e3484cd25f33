package io.blobpress.serializer;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** JSON through Jackson: the default serializer. */
public final class JacksonSerializer implements Serializer {
  private final ObjectMapper mapper;
  private final Map<Type, ObjectWriter> writers = new ConcurrentHashMap<>();
  private final Map<Type, ObjectReader> readers = new ConcurrentHashMap<>();

  private JacksonSerializer(ObjectMapper mapper) {
    // Jackson's default limits refuse strings, names and numbers that it has itself written.
    StreamReadConstraints.Builder limits = mapper.getFactory().streamReadConstraints().rebuild();
    limits.maxStringLength(Integer.MAX_VALUE).maxNumberLength(Integer.MAX_VALUE);
    try {
      limits.maxNameLength(Integer.MAX_VALUE).maxDocumentLength(-1); // Since 2.16.
      limits.maxTokenCount(-1); // Since 2.18.
    } catch (NoSuchMethodError ignored) {
      // An older Jackson has no such limit to lift.
    }
    mapper.getFactory().setStreamReadConstraints(limits.build());
    this.mapper = mapper;
  }

  /**
   * Returns a serializer for records, beans, collections, {@code java.time} and {@code Optional}.
   * Times keep their offset and zone, decimals keep their digits and scale, and a class that has
   * gained or lost a property still reads.
   */
  public static JacksonSerializer create() {
    JsonMapper.Builder builder =
        JsonMapper.builder()
            .addModule(new Jdk8Module())
            .addModule(new JavaTimeModule())
            .addModule(new ExactTypesModule())
            .disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID)
            .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES);
    try {
      builder.enable(JsonNodeFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    } catch (NoSuchFieldError before219) {
      // This reaches only trees too, since ExactNumberDeserializer reads all other fractions.
      builder.enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    }
    return new JacksonSerializer(builder.build());
  }

  /**
   * Returns a serializer that uses a copy of the application's mapper. The copy has no limit on the
   * length of strings, names, numbers and documents, so that it reads all that it writes.
   */
  public static JacksonSerializer create(ObjectMapper mapper) {
    return new JacksonSerializer(mapper.copy());
  }

  /** Returns this serializer with more of Jackson's modules, such as the one for Kotlin. */
  public JacksonSerializer with(com.fasterxml.jackson.databind.Module... modules) {
    return new JacksonSerializer(mapper.copy().registerModules(modules));
  }

  @Override
  public void write(Object value, Type type, OutputStream out) throws IOException {
    try {
      writer(type).writeValue(out, value);
    } catch (JsonProcessingException e) {
      throw withoutContent(e);
    }
  }

  @Override
  public byte[] toBytes(Object value, Type type) throws IOException {
    try {
      return writer(type).writeValueAsBytes(value);
    } catch (JsonProcessingException e) {
      throw withoutContent(e);
    }
  }

  @Override
  public @Nullable Object read(InputStream in, Type type) throws IOException {
    try {
      return reader(type).readValue(in);
    } catch (JsonProcessingException e) {
      throw withoutContent(e);
    }
  }

  @Override
  public @Nullable Object fromBytes(byte[] bytes, Type type) throws IOException {
    try {
      return reader(type).readValue(bytes);
    } catch (JsonProcessingException e) {
      throw withoutContent(e);
    }
  }

  @Override
  public boolean isText() {
    return !mapper.getFactory().canHandleBinaryNatively();
  }

  private ObjectWriter writer(Type type) {
    return writers.computeIfAbsent(
        type,
        key ->
            mapper
                .writerFor(mapper.constructType(key))
                .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET));
  }

  private ObjectReader reader(Type type) {
    return readers.computeIfAbsent(
        type,
        key ->
            mapper
                .readerFor(mapper.constructType(key))
                .without(JsonParser.Feature.AUTO_CLOSE_SOURCE));
  }

  /** Jackson's messages quote the value, so only the kind of failure and its place are kept. */
  private static IOException withoutContent(JsonProcessingException e) {
    StringBuilder message = new StringBuilder("Jackson reports ");
    // This one is about the class, not the value.
    message.append(
        e instanceof InvalidDefinitionException
            ? e.getOriginalMessage()
            : e.getClass().getSimpleName());
    if (e instanceof InvalidDefinitionException invalid && isKotlin(invalid.getType())) {
      message.append(
          "; for a Kotlin class, add jackson-module-kotlin and give the profile the serializer"
              + " JacksonSerializer.create().with(kotlinModule())");
    }
    if (e.getCause() != null) {
      message.append(" caused by ").append(e.getCause().getClass().getName());
    }
    if (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
      message.append(" in $");
      mapping.getPath().stream().limit(16).forEach(step -> message.append(describe(step)));
    }
    JsonLocation location = e.getLocation();
    if (location != null && location.getByteOffset() >= 0) {
      message.append(" near byte ").append(location.getByteOffset());
    }
    return new IOException(message.toString());
  }

  private static boolean isKotlin(@Nullable JavaType type) {
    return type != null
        && Arrays.stream(type.getRawClass().getAnnotations())
            .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"));
  }

  private static String describe(JsonMappingException.Reference step) {
    if (step.getFieldName() == null) {
      return "[" + step.getIndex() + "]";
    }
    return step.getFrom() instanceof Map ? ".*" : "." + step.getFieldName();
  }
}
