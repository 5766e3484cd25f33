package io.blobpress.spring;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;
import io.blobpress.SerializationException;
import io.blobpress.ValueTooLargeException;
import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.jackson3.Jackson3Serializer;
import io.blobpress.jdbi.BlobpressPlugin;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.testing.Samples;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.io.ClassPathResource;

class PropertiesTest {
  static final ApplicationContextRunner APPLICATION =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(BlobpressAutoConfiguration.class));

  private static final String TEXT = Samples.order(1) + Samples.order(2) + Samples.order(3);

  record Customer(String displayName) {}

  static class Secretive {
    public String name = "Ada";
    int unseen;
  }

  private static void run(ApplicationContextRunner runner, Consumer<Blobpress> test) {
    runner.run(context -> test.accept(context.getBean(Blobpress.class)));
  }

  @Test
  void objects_areStrictUnlessTurnedOff() {
    Secretive value = new Secretive();
    value.unseen = 1;
    Consumer<Blobpress> refusesInOrders =
        press ->
            assertThatThrownBy(() -> press.profile("orders").type(Secretive.class).encode(value))
                .isInstanceOf(SerializationException.class);

    run(APPLICATION, refusesInOrders);
    run(
        APPLICATION.withPropertyValues(
            "blobpress.strict-objects=false", "blobpress.profiles.orders.strict-objects=true"),
        refusesInOrders.andThen(
            press -> assertThat(press.type(Secretive.class).encode(value)).isNotEmpty()));
  }

  @Test
  void eachProperty_doesWhatItsBuilderMethodDoes() {
    Map<String, Consumer<ProfileBuilder>> settings =
        Map.of(
            "codec=lz4", p -> p.codec(Codec.LZ4),
            "level=19", p -> p.level(19),
            "write-rarely=true", ProfileBuilder::writeRarely,
            "min-size=2KB", p -> p.minSize(2048),
            "min-savings=0.95", p -> p.minSavings(0.95),
            "write=length-gzip", p -> p.write(Format.LENGTH_GZIP),
            "write-base64=zlib", p -> p.writeBase64(Format.ZLIB),
            "write=gzip charset=UTF-16LE", p -> p.write(Format.GZIP).charset(UTF_16LE));
    try (Blobpress plain = Blobpress.builder().build()) {
      settings.forEach(
          (properties, setting) -> {
            byte[] expected = plain.profile("any").with(setting).encodeText(TEXT);
            assertThat(expected).as(properties).isNotEqualTo(plain.encodeText(TEXT));
            for (String prefix : List.of("blobpress.", "blobpress.profiles.order_lines.")) {
              run(
                  APPLICATION.withPropertyValues(
                      (prefix + properties.replace(" ", " " + prefix)).split(" ", -1)),
                  press ->
                      assertThat(press.profile("order_lines").encodeText(TEXT))
                          .as(prefix + properties)
                          .isEqualTo(expected));
            }
          });
      byte[] foreign = plain.profile("any").with(p -> p.writeBase64(Format.GZIP)).encodeText(TEXT);
      run(
          APPLICATION.withPropertyValues(
              "blobpress.read=zlib,gzip",
              "blobpress.read-base64=true",
              "blobpress.read-wrapped=hex",
              "blobpress.read-prefix=cafe",
              "blobpress.max-value-size=2KB",
              "blobpress.profiles.json.write=plain",
              "blobpress.profiles.json.text-column=true"),
          press -> {
            assertThat(press.decodeText(foreign)).isEqualTo(TEXT);
            String hex = "cafe" + HexFormat.of().formatHex(Base64.getDecoder().decode(foreign));
            assertThat(press.decodeText(hex.getBytes(UTF_8))).isEqualTo(TEXT);
            assertThat(press.profile("json").type(String.class).bindsText()).isTrue();
            assertThatThrownBy(() -> press.encode(new byte[2049]))
                .isInstanceOf(ValueTooLargeException.class);
          });
    }
  }

  @ParameterizedTest
  @CsvSource({
    "blobpress.codec=snappy",
    "blobpress.codek=zstd",
    "blobpress.max-value-size=5GB",
    "blobpress.jackson-version=4",
    "blobpress.use-application-mapper=true",
    "blobpress.auto-train.enabled=true",
    "blobpress.dictionaries.enabled=true",
    "blobpress.dictionaries.refresh=1ms",
    "blobpress.dictionaries.classpath-folder=nowhere",
    "blobpress.profiles.orders.levl=3",
    "blobpress.profiles.orders.level=20",
    "blobpress.profiles.orders.write=zip",
    "blobpress.profiles.orders.read=xz",
    "blobpress.profiles.orders.read-prefix=abc",
    "blobpress.profiles.orders.text-column=true",
    "blobpress.profiles.orders.strict-objects=false",
    "blobpress.profiles.orders.level=12 blobpress.codec=deflate",
    "blobpress.write-rarely=true blobpress.level=1"
  })
  void wrongProperty_stopsTheStartWithItsName(String properties) {
    APPLICATION
        .withPropertyValues(properties.split(" ", -1))
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining(properties.substring(0, properties.indexOf('='))));
  }

  @Test
  void metadata_describesEachSettingOfAProfile() throws IOException {
    List<String> described =
        new ObjectMapper()
                .readTree(
                    new ClassPathResource("META-INF/spring-configuration-metadata.json")
                        .getContentAsString(UTF_8))
                .get("properties")
                .findParents("description")
                .stream()
                .map(property -> property.get("name").asText().replace("-", ""))
                .toList();

    assertThat(
            Arrays.stream(ProfileBuilder.class.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .map(Method::getName)
                .filter(name -> !name.equals("readWith")) // It takes code.
                .map(name -> name.replace("autoTrain", "autoTrain.enabled"))
                .map(name -> name.replace("serializer", "useApplicationMapper"))
                .map(name -> "blobpress." + name.toLowerCase(Locale.ROOT)))
        .isNotEmpty()
        .isSubsetOf(described);
  }

  @Test
  void applicationsMapper_isUsedOnlyWhereAPropertyAsks() {
    run(
        APPLICATION
            .withBean(
                ObjectMapper.class,
                () ->
                    new ObjectMapper()
                        .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE))
            .withPropertyValues("blobpress.profiles.web.use-application-mapper=true"),
        press -> {
          assertThat(json(press, "web")).contains("display_name");
          assertThat(json(press, "orders")).contains("displayName");
        });
  }

  private static String json(Blobpress press, String profile) {
    return new String(
        press.profile(profile).type(Customer.class).toOriginalBytes(new Customer("Ada")), UTF_8);
  }

  @Test
  void jackson_isBootsOwnOrTheOneThatIsThereOrNamed() {
    Map.of(
            APPLICATION,
            JacksonSerializer.class,
            APPLICATION.withPropertyValues("blobpress.jackson-version=3"),
            Jackson3Serializer.class,
            APPLICATION.withClassLoader(new FilteredClassLoader(ObjectMapper.class)),
            Jackson3Serializer.class)
        .forEach(
            (runner, expected) ->
                run(
                    runner.withPropertyValues("blobpress.strict-objects=false"),
                    press -> assertThat(press.profile("any").serializer()).isInstanceOf(expected)));
  }

  @Test
  void customizer_comesBetweenTheDefaultsAndTheProfiles() {
    run(
        APPLICATION
            .withBean(
                BlobpressCustomizer.class,
                () -> builder -> builder.defaults(p -> p.codec(Codec.DEFLATE)))
            .withPropertyValues("blobpress.codec=lz4", "blobpress.profiles.orders.level=9"),
        press ->
            assertThat(press.inspect(press.profile("orders").encodeText(TEXT)).codec())
                .contains(Codec.DEFLATE));
  }

  @Test
  void applicationsOwnBean_isKept() {
    Blobpress own = Blobpress.builder().build();
    run(APPLICATION.withBean(Blobpress.class, () -> own), press -> assertThat(press).isSameAs(own));
  }

  @Test
  void withoutOptionalLibraries_starts() {
    APPLICATION
        .withClassLoader(
            new FilteredClassLoader(
                "org.jdbi",
                "io.micrometer",
                "org.springframework.boot.actuate",
                "org.springframework.boot.health"))
        .run(
            context ->
                assertThat(context)
                    .hasSingleBean(Blobpress.class)
                    .doesNotHaveBean(BlobpressPlugin.class)
                    .doesNotHaveBean("blobpressMeters")
                    .doesNotHaveBean("blobpressHealthIndicator"));
  }
}
