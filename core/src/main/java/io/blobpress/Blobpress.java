package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.BlobpressListener.Operation;
import io.blobpress.format.Format;
import io.blobpress.format.ValueInfo;
import io.blobpress.internal.Fault;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.dictionary.AutoTraining;
import io.blobpress.internal.dictionary.DictionaryStore;
import io.blobpress.internal.dictionary.Export;
import io.blobpress.internal.dictionary.Registry;
import io.blobpress.internal.envelope.Envelopes;
import io.blobpress.internal.foreign.Inspector;
import io.blobpress.internal.pipeline.Resources;
import io.blobpress.internal.pipeline.Settings;
import io.blobpress.internal.sql.Cell;
import io.blobpress.internal.sql.Identifier;
import java.lang.ref.Cleaner;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Compresses values for a database column and gives them back unchanged. It is immutable and
 * thread-safe: build one for the application, and close it at shutdown.
 *
 * <pre>{@code
 * Blobpress press =
 *     Blobpress.builder().dictionaries(dataSource).defaults(ProfileBuilder::autoTrain).build();
 * }</pre>
 *
 * <p>The methods that encode and decode use the default {@link Profile}. Each throws a {@link
 * BlobpressException} for a value that fails, and never returns null or part of a value.
 */
public final class Blobpress implements AutoCloseable {
  /** The name of the profile that is used where none is named. */
  public static final String DEFAULT_PROFILE = "default";

  private static final Cleaner CLEANER = Cleaner.create();

  private final Resources resources;
  private final Duration publishingDelay;
  private final ProfileBuilder defaults;
  private final Map<String, ProfileBuilder> configured;
  private final List<BlobpressListener> listeners;
  private final Map<String, Profile> profiles = new ConcurrentHashMap<>();
  private final ExecutorService trainingThread = AutoTraining.newThread();
  private final Dictionaries dictionaries;
  private final Profile defaultProfile;
  private final Cleaner.Cleanable nativeMemory;

  private Blobpress(Builder builder) {
    Codecs codecs = new Codecs();
    DictionaryStore store =
        builder.dataSource == null
            ? null
            : new DictionaryStore(builder.dataSource, builder.schema, builder.separate);
    Registry registry =
        new Registry(
            store,
            List.copyOf(builder.bundled),
            builder.cacheBytes,
            failure ->
                profile(DEFAULT_PROFILE).events().failedInBackground(Operation.REFRESH, failure));
    resources = new Resources(new Envelopes(codecs, builder.maxValueSize), registry);
    // Every profile and type holds the envelopes, so this runs only when none of them is in use.
    nativeMemory = CLEANER.register(resources.envelopes(), codecs::close);
    // By then every node has refreshed, and so reads a new dictionary without a look-up.
    publishingDelay = builder.refreshInterval.multipliedBy(2);
    defaults = builder.defaults;
    configured = Map.copyOf(builder.profiles);
    listeners = List.copyOf(builder.listeners);
    dictionaries = new Dictionaries(resources, this::profile);
    defaultProfile = profile(DEFAULT_PROFILE);
    configured.keySet().forEach(this::profile);
    registry.start(builder.refreshInterval);
  }

  /** Returns a builder with the default settings: zstd level 3, JSON, and no dictionaries. */
  public static Builder builder() {
    return new Builder();
  }

  /** Calls {@link Profile#encode} on the default profile. */
  public byte[] encode(byte[] value) {
    return defaultProfile.encode(value);
  }

  /** Calls {@link Profile#decode} on the default profile. */
  public byte[] decode(byte[] stored) {
    return defaultProfile.decode(stored);
  }

  /** Calls {@link Profile#encodeText} on the default profile. */
  public byte[] encodeText(String value) {
    return defaultProfile.encodeText(value);
  }

  /** Calls {@link Profile#decodeText(byte[])} on the default profile. */
  public String decodeText(byte[] stored) {
    return defaultProfile.decodeText(stored);
  }

  /** Returns a typed encoder for a class, {@code String}, {@code byte[]} or {@code ByteBuffer}. */
  public <T> CompressedType<T> type(Class<T> type) {
    return defaultProfile.type(type);
  }

  /** Returns a typed encoder for a generic type. */
  public <T> CompressedType<T> type(TypeRef<T> type) {
    return defaultProfile.type(type);
  }

  /**
   * Returns what a stored value's header says, without decompressing it. Of an envelope, the first
   * 16 bytes are enough. Every format with a signature is recognized, whatever the profiles read.
   *
   * @throws UnknownFormatException if the value has no known signature
   * @throws CorruptValueException if the header is cut or damaged
   */
  public ValueInfo inspect(byte[] stored) {
    try {
      return Inspector.inspect(stored);
    } catch (Fault e) {
      throw BlobpressException.of(e);
    }
  }

  /**
   * Returns the format whose signature a stored value has, inside any Base64, or nothing if it has
   * none. Unlike {@link #inspect} it never throws: a damaged value still has its format.
   */
  public Optional<Format> formatOf(byte[] stored) {
    return Inspector.formatOf(stored);
  }

  /**
   * Like {@link #formatOf(byte[])}, for a column of a row. SQL NULL, and a column that is not
   * binary, text or JSON, give nothing.
   */
  public Optional<Format> formatOf(ResultSet row, int column) throws SQLException {
    try {
      Cell cell = Cell.read(row, column, Integer.MAX_VALUE);
      return cell == null ? Optional.empty() : formatOf(cell.bytes());
    } catch (Fault e) {
      return Optional.empty();
    }
  }

  /**
   * Returns a profile. A name that was never configured has the default settings, and its own
   * dictionaries and statistics.
   *
   * @throws IllegalArgumentException if the name is not 1 to 128 characters, none a control
   *     character
   */
  public Profile profile(String name) {
    Profile known = profiles.get(name);
    return known != null ? known : profiles.computeIfAbsent(checkName(name), this::newProfile);
  }

  /** Returns the dictionaries, to train, list, activate, export or import them. */
  public Dictionaries dictionaries() {
    return dictionaries;
  }

  /** Returns a snapshot of the counters of every profile in use, by name. */
  public Map<String, ProfileStats> stats() {
    Map<String, ProfileStats> stats = new TreeMap<>();
    profiles.forEach((name, profile) -> stats.put(name, profile.stats()));
    return Collections.unmodifiableMap(stats);
  }

  /** Returns the most original bytes that a value may have, on writing as on reading. */
  public int maxValueSize() {
    return resources.envelopes().maxValueSize();
  }

  /**
   * Stops the background threads and frees native memory; it does not close the data source. Call
   * it while that is still open: it stores any dictionary again that the latest rows lack. Requests
   * still under way can encode and decode, only more slowly.
   */
  @Override
  public void close() {
    AutoTraining.stop(trainingThread);
    resources.registry().close();
    nativeMemory.clean();
  }

  private Profile newProfile(String name) {
    ProfileBuilder source = configured.getOrDefault(name, defaults);
    ProfileEvents events = new ProfileEvents(name, listeners);
    Settings settings = source.build();
    AutoTraining.Policy policy = settings.autoTraining();
    AutoTraining.Task task =
        (samples, totalBytes, origin) -> {
          try {
            dictionaries.trainAutomatically(name, samples, totalBytes, origin, publishingDelay);
          } catch (RuntimeException e) {
            if (!trainingThread.isShutdown()) {
              events.failedInBackground(Operation.TRAIN, e);
            }
          }
        };
    return new Profile(
        name,
        source,
        resources,
        events,
        policy == null
            ? null
            : new AutoTraining(
                policy,
                resources.registry().profile(name, settings.compression().codec()),
                task,
                trainingThread));
  }

  private static String checkName(String name) {
    if (name.isBlank()
        || name.length() > 128
        || !name.equals(name.strip())
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "a profile name must have 1 to 128 characters, no control characters, and no space at either end");
    }
    return name;
  }

  /**
   * Collects settings. Each method refuses a bad one at once with an {@link
   * IllegalArgumentException}.
   */
  public static final class Builder {
    private static final int MIB = 1024 * 1024;

    private ProfileBuilder defaults = new ProfileBuilder();
    private final Map<String, ProfileBuilder> profiles = new HashMap<>();
    private final List<BlobpressListener> listeners = new ArrayList<>();
    private final List<Export> bundled = new ArrayList<>();
    private int maxValueSize = 256 * MIB;
    private @Nullable DataSource dataSource;
    private @Nullable String schema;
    private boolean separate;
    private Duration refreshInterval = Duration.ofSeconds(30);
    private long cacheBytes = 16L * MIB;

    private Builder() {}

    /**
     * Changes the settings that every profile starts from.
     *
     * @throws IllegalStateException after {@link #profile}, which has inherited them already
     */
    public Builder defaults(Consumer<ProfileBuilder> settings) {
      if (!profiles.isEmpty()) {
        throw new IllegalStateException(
            "call defaults() before profile(), which inherits from them");
      }
      defaults = defaults.derive(settings);
      return this;
    }

    /**
     * Configures a profile, starting from the defaults. Each name can be configured once.
     *
     * @throws IllegalArgumentException if the name is invalid or taken, or the settings conflict
     */
    public Builder profile(String name, Consumer<ProfileBuilder> settings) {
      if (profiles.putIfAbsent(checkName(name), defaults.derive(settings)) != null) {
        throw new IllegalArgumentException("profile '" + name + "' is configured twice");
      }
      return this;
    }

    /**
     * Sets the most original bytes of a value, for writing and reading: 256 MiB by default, 1 GiB
     * at most.
     */
    public Builder maxValueSize(int bytes) {
      if (bytes < 1 || bytes > 1024 * MIB) {
        throw new IllegalArgumentException(
            "maxValueSize must be from 1 byte to 1 GiB, but is "
                + bytes
                + "; keep larger values in a StreamStore");
      }
      maxValueSize = bytes;
      return this;
    }

    /** Adds a listener. */
    public Builder listener(BlobpressListener listener) {
      listeners.add(requireNonNull(listener, "listener"));
      return this;
    }

    /**
     * Keeps dictionaries in this database, whose library tables are sought in the default schema
     * and then in the schema {@code blobpress}. {@link #build} loads them; if that fails it logs a
     * warning, and values are written without a dictionary until a refresh succeeds.
     */
    public Builder dictionaries(DataSource database) {
      dataSource = requireNonNull(database, "database");
      schema = null;
      return this;
    }

    /** Like {@link #dictionaries(DataSource)}, with the library's tables in the given schema. */
    public Builder dictionaries(DataSource database, String tablesSchema) {
      Identifier.of(tablesSchema);
      dictionaries(database).schema = tablesSchema;
      return this;
    }

    /**
     * Says that the dictionaries are in another database than the rows on purpose. Values then use
     * them on any connection, and rows of any database are sampled. Without this, a value uses a
     * dictionary only where its own database holds it.
     */
    public Builder dictionariesInSeparateDatabase() {
      separate = true;
      return this;
    }

    /**
     * Loads dictionaries that {@link Dictionaries#exportTo} wrote, from a folder of the class path.
     * Rows are read with them. They are written with only if there is no database for dictionaries.
     *
     * @throws DictionaryException if the folder is missing, or a dictionary in it was altered
     */
    public Builder dictionariesFromClasspath(String folder) {
      ClassLoader loader = Thread.currentThread().getContextClassLoader();
      try {
        bundled.add(
            Export.fromClasspath(
                loader != null ? loader : Blobpress.class.getClassLoader(), folder));
      } catch (Fault e) {
        throw BlobpressException.of(e);
      }
      return this;
    }

    /**
     * Like {@link #dictionariesFromClasspath}, for an export that is kept anywhere else. It is read
     * before this returns.
     *
     * @param place what errors call it, such as {@code folder /archive/dictionaries}
     * @param files gives the content of the export's file of a name, or nothing if there is none
     * @throws DictionaryException if a file is missing or altered, or {@code files} throws an
     *     {@link java.io.UncheckedIOException}
     */
    public Builder dictionariesFromFiles(String place, Function<String, Optional<byte[]>> files) {
      try {
        bundled.add(Export.fromFiles(requireNonNull(place, "place"), files));
      } catch (Fault e) {
        throw BlobpressException.of(e);
      }
      return this;
    }

    /**
     * Sets how soon this node writes with a dictionary that another published; 30 seconds by
     * default. A dictionary that was trained automatically waits twice this long for readers to
     * load it. While a node writes with a dictionary, it refreshes every 30 seconds at the least.
     */
    public Builder dictionaryRefresh(Duration interval) {
      if (interval.toMillis() < 10) {
        throw new IllegalArgumentException(
            "dictionaryRefresh must be at least 10 ms, but is " + interval);
      }
      refreshInterval = interval;
      return this;
    }

    /** Bounds the memory of the dictionaries cached beside the active ones; 16 MiB by default. */
    public Builder dictionaryCacheSize(long bytes) {
      if (bytes < 1) {
        throw new IllegalArgumentException("dictionaryCacheSize must be positive, but is " + bytes);
      }
      cacheBytes = bytes;
      return this;
    }

    /**
     * Returns a new instance with these settings.
     *
     * @throws IllegalStateException if a profile trains automatically and there is no database for
     *     it
     */
    public Blobpress build() {
      if (dataSource == null
          && (defaults.trainsAutomatically()
              || profiles.values().stream().anyMatch(ProfileBuilder::trainsAutomatically))) {
        throw new IllegalStateException(
            "autoTrain needs a place for its dictionaries; call dictionaries(dataSource)");
      }
      return new Blobpress(this);
    }
  }
}
