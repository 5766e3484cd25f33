package io.blobpress.internal.object;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.ObjectIdGenerators;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import io.blobpress.Blobpress;
import io.blobpress.CompressedType;
import io.blobpress.Profile;
import io.blobpress.SerializationException;
import io.blobpress.TypeRef;
import io.blobpress.internal.Fault;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.Serializer;
import io.blobpress.testing.LoggedWarnings;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.net.URI;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

@SuppressWarnings({"UnusedVariable", "UnusedMethod", "EffectivelyPrivate", "JavaUtilDate"})
class WriteCheckTest {
  private static final Timestamp MICROS = Timestamp.valueOf("2024-03-01 10:00:00.123456");
  private static final TypeRef<Map<String, Object>> UNTYPED = new TypeRef<>() {};

  static class User {
    private boolean isAdmin;

    static User of(boolean admin) {
      User user = new User();
      user.isAdmin = admin;
      return user;
    }

    public boolean isAdmin() {
      return isAdmin;
    }
  }

  static class Basket {
    private final List<String> items = new ArrayList<>();

    public List<String> getItems() {
      return items;
    }

    public List<String> getLines() {
      return items;
    }
  }

  static class Retry {
    private int count = 5;

    public int getLimit() {
      return count;
    }
  }

  static class Animal {
    public String name = "a";
  }

  static class Dog extends Animal {
    public String breed = "secret";
    public int tricks = 2;
  }

  static class Hidden {
    @JsonProperty("renamed")
    public Animal pet = new Animal();

    private @Nullable String note;
  }

  static class Page extends ArrayList<String> {
    private static final long serialVersionUID = 1L;
    public int total;
  }

  /** Like the JSON objects of other libraries. */
  static class Bag {
    private final Map<String, Object> content = Map.of("a", 1);

    public boolean isEmpty() {
      return content.isEmpty();
    }
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  @SuppressWarnings({"NullableOptional", "DistinctVarargsChecker"})
  static class Sound {
    public @Nullable Sound next;
    @JsonManagedReference public List<Child> children = new ArrayList<>();
    public @Nullable Optional<String> optional;
    public @Nullable OptionalInt number;
    public @Nullable JsonNode tree;
    public AtomicInteger counter = new AtomicInteger(3);
    public Pattern pattern = Pattern.compile("a+");
    public Set<Animal> animals = Set.of(new Animal(), new Animal());
    public Map<UUID, Locale> locales = Map.of(UUID.randomUUID(), Locale.GERMANY);
    public Map.Entry<String, URI> entry = Map.entry("a", URI.create("urn:a"));
    public double[] doubles = {Double.NaN, -0.0};
    public Date date = new Timestamp(1000);
    @JsonIgnore public @Nullable String password;
    transient int scratch;
    private final Object lock = new Object();
    private int cached;

    public boolean isProtected() {
      return password != null;
    }

    public int getSize() {
      cached = children.size();
      return cached;
    }
  }

  static class Child {
    public int age = 1;
    @JsonBackReference public @Nullable Sound parent;
  }

  record Ranking(SortedSet<Integer> scores) {
    Ranking {
      SortedSet<Integer> highestFirst = new TreeSet<>(Comparator.reverseOrder());
      highestFirst.addAll(scores);
      scores = highestFirst;
    }
  }

  record Box<T>(@Nullable T content) {}

  @AutoClose LoggedWarnings warnings = LoggedWarnings.collect();
  private final Blobpress press =
      Blobpress.builder().profile("strict", p -> p.strictObjects()).build();
  private final Profile strict = press.profile("strict");
  private final Profile own =
      press.profile("own").with(p -> p.serializer(JacksonSerializer.create(ownMapper())));

  @AfterEach
  void close() {
    press.close();
  }

  @Test
  void encode_getterWithoutSetter_isRefusedWhereverAndWheneverItShows() {
    assertRefusedLate(press.type(User.class), User.of(false), User.of(true), "isAdmin");
    assertRefusedLate(
        press.type(new TypeRef<Box<Map<String, Set<User>>>>() {}),
        new Box<>(Map.of()),
        new Box<>(Map.of("k", Set.of(User.of(false), User.of(true)))),
        "isAdmin");
    assertRefusedLate(
        press.type(new TypeRef<List<Optional<User>>>() {}),
        List.of(Optional.of(User.of(false))),
        List.of(Optional.of(User.of(false)), Optional.of(User.of(true))),
        "isAdmin");
    Retry other = new Retry();
    other.count = 7;
    assertRefusedLate(press.type(Retry.class), new Retry(), other, "count");
  }

  @Test
  void encode_twoGettersForOneList_isRefused() {
    Basket full = new Basket();
    full.getItems().add("secret");
    assertRefusedLate(press.type(Basket.class), new Basket(), full, "items");
  }

  @Test
  void encode_timeThatLosesDigits_isRefused() {
    assertRefusedLate(
        press.type(new TypeRef<Box<Date>>() {}),
        new Box<>(new Date(1)),
        new Box<>(MICROS),
        "content");
    Time whole = Time.valueOf("10:00:00");
    assertRefusedLate(press.type(Time.class), whole, new Time(whole.getTime() + 5), "Time");
    assertRefusedLate(own.type(Timestamp.class), new Timestamp(1), MICROS, "Timestamp");
    assertRefusedLate(own.type(UNTYPED), Map.of("a", new Timestamp(1)), Map.of("a", MICROS), "Map");
  }

  @Test
  void encode_timeThatLosesDigits_advisesAnotherType() {
    for (Runnable write :
        List.<Runnable>of(
            () -> press.type(new TypeRef<Box<Date>>() {}).encode(new Box<>(MICROS)),
            () -> press.type(new TypeRef<Box<Time>>() {}).encode(new Box<>(new Time(3_723_456))),
            () -> own.type(Timestamp.class).encode(MICROS))) {
      assertThatThrownBy(write::run)
          .hasMessageContainingAll("fraction of a second", "Instant", "LocalTime")
          .hasMessageNotContaining("getter");
    }
  }

  @Test
  void encode_comparatorThatIsLost_warnsOnceOrRefuses() {
    SortedSet<String> natural = new TreeSet<>(Comparator.naturalOrder());
    natural.addAll(List.of("a", "b"));
    assertWarnsOrRefuses(
        new TypeRef<Box<SortedSet<String>>>() {}.type(),
        new Box<>(natural),
        new Box<>(new TreeSet<>(natural).descendingSet()),
        "comparator",
        "content");
    SortedMap<String, Integer> map = new TreeMap<>(Map.of("a", 1, "b", 2));
    SortedMap<String, Integer> reversed = new TreeMap<>(Comparator.reverseOrder());
    reversed.putAll(map);
    assertWarnsOrRefuses(
        new TypeRef<SortedMap<String, Integer>>() {}.type(), map, reversed, "comparator");
    assertWarnsOrRefuses(
        new TypeRef<PriorityQueue<String>>() {}.type(),
        new PriorityQueue<String>(),
        new PriorityQueue<>(String.CASE_INSENSITIVE_ORDER),
        "comparator");
  }

  @Test
  void encode_comparatorThatTheClassRestores_passes() {
    Ranking ranking = new Ranking(new TreeSet<>(List.of(1, 2)));
    CompressedType<Ranking> type = strict.type(Ranking.class);

    assertThat(type.decode(type.encode(ranking)).scores()).containsExactly(2, 1);
  }

  @Test
  void encode_untypedValueThatLosesItsContent_isRefused() {
    Map<String, Object> plain = Map.of("a", new BigDecimal("1.5"));
    assertRefusedLate(press.type(UNTYPED), plain, Map.of("a", List.of(new Bag())), "Bag");
    Map<String, Object> tree = Map.of("a", new JsonMapper().readTree("{\"b\":1}"));
    assertRefusedLate(own.type(UNTYPED), plain, tree, "Map");
    assertRefusedLate(
        own.with(p -> {}).type(UNTYPED),
        plain,
        Map.of("a", new BigDecimal("0.12345678901234567890123")),
        "Map");
    assertRefusedLate(press.type(Object.class), Map.of("1", 1), Map.of(1, 1, "1", 2), "Object");
  }

  @Test
  void encode_classThatCannotBeReadShowsLate_isRefused() {
    assertRefusedLate(
        press.type(new TypeRef<Box<Comparable<?>>>() {}),
        new Box<>(null),
        new Box<>(1),
        "read back");
  }

  @Test
  void encode_subclass_warnsOnceOrRefuses() {
    assertWarnsOrRefuses(Animal.class, new Animal(), new Dog(), "Dog", "breed, tricks");
    assertWarnsOrRefuses(
        new TypeRef<Set<Animal>>() {}.type(),
        Set.of(new Animal()),
        Set.of(new Animal(), new Dog()),
        "breed, tricks");
  }

  @Test
  void encode_unseenField_warnsOnceOrRefuses() {
    Hidden hidden = new Hidden();
    hidden.note = "secret";
    assertWarnsOrRefuses(Hidden.class, new Hidden(), hidden, "Hidden", "note");
    assertWarnsOrRefuses(UNTYPED.type(), Map.of("a", new Hidden()), Map.of("a", hidden), "note");
    Page page = new Page();
    page.total = 9;
    assertWarnsOrRefuses(Page.class, new Page(), page, "total");
  }

  @Test
  void encode_unseenFieldBesideASubclass_onlyWarns() {
    Hidden hidden = new Hidden();
    hidden.note = "secret";
    hidden.pet = new Dog();

    press.type(Hidden.class).encode(hidden);

    assertThat(warnings.messages()).hasSize(2);
  }

  @Test
  void encode_sameMomentInAnotherZone_onlyWarns() {
    own.type(OffsetDateTime.class).encode(OffsetDateTime.parse("2024-01-01T10:00+02:00"));

    assertThat(warnings.messages()).singleElement().asString().contains("another zone");
  }

  @Test
  void encode_fieldThatThrowsWhenLookedAt_onlyWarns() {
    class Lazy {
      public int id = 1;
      private final List<String> unloaded =
          new AbstractList<>() {
            @Override
            public String get(int index) {
              throw new IllegalStateException("secret");
            }

            @Override
            public int size() {
              return get(0).length();
            }
          };
    }

    assertThat(press.type(Object.class).encode(new Lazy())).isNotEmpty();
    assertThat(warnings.messages()).singleElement().asString().doesNotContain("secret");
  }

  @Test
  void encode_soundClass_passesInSilence() {
    Sound sound = new Sound();
    sound.next = sound;
    sound.password = "meant";
    sound.scratch = 1;
    sound.children.add(new Child());
    sound.children.get(0).parent = sound;

    for (int i = 0; i < 20; i++) {
      assertThat(press.type(Sound.class).encode(sound))
          .isEqualTo(strict.type(Sound.class).encode(sound));
    }
    assertThat(warnings.messages()).isEmpty();
  }

  @Test
  void encode_valuesThatShowNothingNew_areNotReadBack() {
    AtomicInteger reads = new AtomicInteger();
    Serializer json = JacksonSerializer.create();
    Serializer counting =
        new Serializer() {
          @Override
          public void write(Object value, Type type, OutputStream out) throws IOException {
            json.write(value, type, out);
          }

          @Override
          public @Nullable Object read(InputStream in, Type type) throws IOException {
            reads.incrementAndGet();
            return json.read(in, type);
          }
        };
    CompressedType<Box<Map<String, List<Instant>>>> type =
        press.profile("p").with(p -> p.serializer(counting)).type(new TypeRef<>() {});

    for (int i = 1; i < 1000; i++) {
      type.encode(new Box<>(Map.of("k" + i, List.of(Instant.ofEpochSecond(i)))));
    }

    assertThat(reads).hasValue(16);
  }

  @Test
  void largeObjectCheck_overItsRoom_checksEachElementOrWarns() throws IOException {
    List<User> users = new ArrayList<>(Collections.nCopies(100, User.of(false)));
    users.add(User.of(true));
    Map<String, User> byName = new HashMap<>(Map.of("a", User.of(true)));
    Map.<Type, Object>of(
            new TypeRef<List<User>>() {}.type(),
            users,
            new TypeRef<Map<String, User>>() {}.type(),
            byName,
            User[].class,
            users.toArray(User[]::new))
        .forEach(
            (type, value) ->
                assertThatThrownBy(() -> checkLarge(value, type, false))
                    .hasMessageContaining("isAdmin"));
    Type box = new TypeRef<Box<List<User>>>() {}.type();

    assertThatThrownBy(() -> checkLarge(new Box<>(users), box, true)).isInstanceOf(Fault.class);
    checkLarge(new Box<>(users), box, false);
    assertThat(warnings.messages()).singleElement().asString().contains("without being compared");
  }

  private static void checkLarge(Object value, Type type, boolean strict) throws IOException {
    new LargeObjectCheck(DefaultSerializer.get(), type, new LossPolicy(strict), 50)
        .check(value, 1000);
  }

  private static ObjectMapper ownMapper() {
    return new ObjectMapper().registerModule(new JavaTimeModule());
  }

  private static <T> void assertRefusedLate(
      CompressedType<T> type, T sound, T faulty, String name) {
    for (int i = 0; i < 40; i++) {
      type.encode(sound);
    }
    for (int i = 0; i < 2; i++) {
      assertThatThrownBy(() -> type.encode(faulty))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining(name)
          .hasMessageNotContaining("secret");
    }
    assertThat(type.encode(sound)).isNotEmpty();
  }

  private void assertWarnsOrRefuses(Type type, Object whole, Object partial, String... words) {
    warnings.close();
    warnings = LoggedWarnings.collect();
    CompressedType<Object> lenient = press.profile("p").with(p -> {}).type(type);
    for (int i = 0; i < 40; i++) {
      lenient.encode(whole);
    }
    assertThat(warnings.messages()).isEmpty();
    lenient.encode(partial);
    lenient.encode(partial);
    assertThat(warnings.messages())
        .singleElement()
        .asString()
        .contains(words)
        .doesNotContain("secret");
    assertRefusedLate(strict.type(type), whole, partial, words[0]);
  }
}
