package io.blobpress.jackson3;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.blobpress.serializer.Serializer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.time.Year;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.ObjectReader;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;

/**
 * JSON through Jackson 3. Give it to a profile with {@link io.blobpress.ProfileBuilder#serializer};
 * Jackson 2 need not be on the class path then.
 */
public final class Jackson3Serializer implements Serializer {
  private final ObjectMapper mapper;
  private final TokenStreamFactory parsers;
  private final Map<Type, ObjectWriter> writers = new ConcurrentHashMap<>();
  private final Map<Type, ObjectReader> readers = new ConcurrentHashMap<>();

  private Jackson3Serializer(ObjectMapper mapper) {
    this.mapper = mapper.rebuild().disable(StreamReadFeature.AUTO_CLOSE_SOURCE).build();
    // Jackson's default limits refuse what it has itself written, and a mapper's cannot be changed.
    StreamReadConstraints own = mapper.tokenStreamFactory().streamReadConstraints();
    this.parsers =
        mapper
            .tokenStreamFactory()
            .rebuild()
            .streamReadConstraints(
                own.rebuild()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxDocumentLength(-1)
                    .maxTokenCount(-1)
                    .maxNestingDepth(Math.max(own.getMaxNestingDepth(), 1000)) // As in Jackson 2.
                    .build())
            .build();
  }

  /**
   * Returns a serializer that writes the same JSON as the default one on Jackson 2, so that each
   * reads the other's rows. For that it keeps Jackson 2's property names, order and forms of time.
   */
  public static Jackson3Serializer create() {
    return new Jackson3Serializer(
        JsonMapper.builderWithJackson2Defaults()
            .accessorNaming(new Jackson2Names())
            .addModule(new ExactTypesModule())
            .withConfigOverride(
                Year.class,
                year -> year.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.STRING)))
            .disable(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)
            .disable(DateTimeFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
            .enable(DateTimeFeature.WRITE_DATES_WITH_ZONE_ID)
            .disable(DateTimeFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .enable(JsonNodeFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build());
  }

  /**
   * Returns a serializer that uses the application's mapper, but with no limit on the length of
   * strings, names, numbers and documents, so that it reads all that it writes.
   */
  public static Jackson3Serializer create(ObjectMapper mapper) {
    return new Jackson3Serializer(mapper);
  }

  /** Returns this serializer with more of Jackson's modules, such as the one for Kotlin. */
  public Jackson3Serializer with(JacksonModule... modules) {
    return new Jackson3Serializer(mapper.rebuild().addModules(modules).build());
  }

  @Override
  public void write(Object value, Type type, OutputStream out) throws IOException {
    try {
      writer(type).writeValue(out, value);
    } catch (JacksonException e) {
      throw withoutContent(e);
    }
  }

  @Override
  public byte[] toBytes(Object value, Type type) throws IOException {
    try {
      return writer(type).writeValueAsBytes(value);
    } catch (JacksonException e) {
      throw withoutContent(e);
    }
  }

  @Override
  public @Nullable Object read(InputStream in, Type type) throws IOException {
    return parse(() -> parsers.createParser(mapper._deserializationContext(), in), type);
  }

  @Override
  public @Nullable Object fromBytes(byte[] bytes, Type type) throws IOException {
    return parse(() -> parsers.createParser(mapper._deserializationContext(), bytes), type);
  }

  @Override
  public boolean isText() {
    return !parsers.canHandleBinaryNatively();
  }

  private @Nullable Object parse(Supplier<JsonParser> source, Type type) throws IOException {
    try (JsonParser parser = source.get()) {
      return readers
          .computeIfAbsent(type, key -> mapper.readerFor(mapper.constructType(key)))
          .readValue(parser);
    } catch (JacksonException e) {
      throw withoutContent(e);
    }
  }

  private ObjectWriter writer(Type type) {
    return writers.computeIfAbsent(
        type,
        key ->
            mapper
                .writerFor(mapper.constructType(key))
                .without(StreamWriteFeature.AUTO_CLOSE_TARGET));
  }

  private static boolean isAboutKotlin(JacksonException e) {
    return e instanceof InvalidDefinitionException invalid
        && invalid.getType() != null
        && Arrays.stream(invalid.getType().getRawClass().getAnnotations())
            .anyMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"));
  }

  /** Jackson's messages quote the value, so only the kind of failure and its place are kept. */
  private static IOException withoutContent(JacksonException e) {
    if (e instanceof JacksonIOException && e.getCause() instanceof IOException ofTheStream) {
      return ofTheStream;
    }
    // An invalid definition is about the class, not the value.
    String kind =
        e instanceof InvalidDefinitionException
            ? e.getOriginalMessage()
            : e.getClass().getSimpleName();
    StringBuilder path = new StringBuilder(e.getPath().isEmpty() ? "" : " in $");
    for (JacksonException.Reference step : e.getPath().stream().limit(16).toList()) {
      String name = step.from() instanceof Map ? "*" : step.getPropertyName();
      path.append(name == null ? "[" + step.getIndex() + "]" : "." + name);
    }
    long offset = e.getLocation() == null ? -1 : e.getLocation().getByteOffset();
    return new IOException(
        "Jackson reports "
            + kind
            + (isAboutKotlin(e)
                ? "; for a Kotlin class, add jackson-module-kotlin and give the profile the"
                    + " serializer Jackson3Serializer.create().with(kotlinModule())"
                : "")
            + (e.getCause() == null ? "" : " caused by " + e.getCause().getClass().getName())
            + path
            + (offset < 0 ? "" : " near byte " + offset));
  }
}
