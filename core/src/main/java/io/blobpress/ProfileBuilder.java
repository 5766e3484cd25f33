package io.blobpress;

import static java.util.Objects.requireNonNull;

import io.blobpress.format.Codec;
import io.blobpress.format.Decoder;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import io.blobpress.internal.codec.Codecs;
import io.blobpress.internal.dictionary.AutoTraining;
import io.blobpress.internal.envelope.Compression;
import io.blobpress.internal.foreign.Formats;
import io.blobpress.internal.foreign.Layers;
import io.blobpress.internal.object.LossPolicy;
import io.blobpress.internal.object.StrictSerializer;
import io.blobpress.internal.pipeline.Settings;
import io.blobpress.serializer.JacksonSerializer;
import io.blobpress.serializer.Serializer;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Changes the settings of one profile. A bad value is refused by its method, and a conflict between
 * settings as soon as the profile is complete, both with an {@link IllegalArgumentException}.
 */
public final class ProfileBuilder {
  private static final int WRITE_RARELY_LEVEL = 12;

  private Codec codec = Codec.ZSTD;
  private @Nullable Integer level;
  private boolean levelIsInherited;
  private int minSize = Compression.DEFAULT.minSize();
  private double minSavings = Compression.DEFAULT.minSavings();
  private @Nullable Serializer serializer;
  private boolean strictObjects;
  private Format format = Format.BLOBPRESS;
  private boolean writesBase64;
  private Set<Format> readable = Set.of();
  private Layers layers = Layers.NONE;
  private @Nullable Charset charset;
  private boolean textColumn;
  private boolean usesDictionary = true;
  private AutoTraining.@Nullable Policy autoTraining;
  private boolean autoTrainingIsInherited;

  ProfileBuilder() {}

  /** Applies {@code changes} to a copy, so that a profile never alters what it inherits from. */
  ProfileBuilder derive(Consumer<ProfileBuilder> changes) {
    ProfileBuilder copy = new ProfileBuilder();
    copy.codec = codec;
    copy.level = level;
    copy.levelIsInherited = true;
    copy.minSize = minSize;
    copy.minSavings = minSavings;
    copy.serializer = serializer;
    copy.strictObjects = strictObjects;
    copy.format = format;
    copy.writesBase64 = writesBase64;
    copy.readable = readable;
    copy.layers = layers;
    copy.charset = charset;
    copy.textColumn = textColumn;
    copy.usesDictionary = usesDictionary;
    copy.autoTraining = autoTraining;
    copy.autoTrainingIsInherited = true;
    changes.accept(copy);
    if (copy.levelIsInherited && copy.codecInUse() != codecInUse()) {
      copy.level = null;
    }
    copy.check();
    return copy;
  }

  /** Sets the compression inside the envelope; {@link Codec#ZSTD} by default. */
  public ProfileBuilder codec(Codec newCodec) {
    codec = requireNonNull(newCodec, "codec");
    return this;
  }

  /**
   * Sets the level of the codec, or of the foreign format written. {@link Codec} gives the ranges.
   */
  public ProfileBuilder level(int newLevel) {
    require(
        newLevel >= 0 && newLevel <= Codec.ZSTD.maxLevel(),
        "no codec has the level " + newLevel + "; zstd takes 1 to 19");
    level = newLevel;
    levelIsInherited = false;
    return this;
  }

  /**
   * Chooses zstd at level 12: smaller values for much slower writes, and reads as fast as before.
   */
  public ProfileBuilder writeRarely() {
    return codec(Codec.ZSTD).level(WRITE_RARELY_LEVEL);
  }

  /** Stores values shorter than this uncompressed in their envelope; 32 bytes by default. */
  public ProfileBuilder minSize(int bytes) {
    require(bytes >= 0, "minSize must not be negative, but is " + bytes);
    minSize = bytes;
    return this;
  }

  /**
   * Stores a value uncompressed in its envelope unless this share of it is saved; 0.02 by default.
   */
  public ProfileBuilder minSavings(double share) {
    require(share >= 0 && share < 1, "minSavings must be at least 0 and below 1, but is " + share);
    minSavings = share;
    return this;
  }

  /** Sets how objects become bytes; {@link JacksonSerializer#create()} by default. */
  public ProfileBuilder serializer(Serializer newSerializer) {
    requireNonNull(newSerializer, "serializer");
    serializer = newSerializer instanceof StrictSerializer strict ? strict.inner() : newSerializer;
    return this;
  }

  /**
   * Reads every object back before it is stored, and refuses one that would not come back whole
   * with a {@link SerializationException}. That includes the losses that are otherwise only logged:
   * the fields of a subclass, fields that the serializer does not see, and unknown properties that
   * an update cannot keep. Mark a field {@code transient} or {@code @JsonIgnore} to leave it out on
   * purpose.
   */
  public ProfileBuilder strictObjects() {
    strictObjects = true;
    return this;
  }

  /**
   * Sets the format written, which is then read as well; {@link Format#BLOBPRESS} by default.
   * Foreign formats use no dictionary.
   */
  public ProfileBuilder write(Format newFormat) {
    require(
        Formats.isWritable(requireNonNull(newFormat, "format")),
        newFormat + " can be read but not written; write gzip instead");
    format = newFormat;
    writesBase64 = false;
    return this;
  }

  /** Like {@link #write}, but as Base64 text without line breaks, for a text or a binary column. */
  public ProfileBuilder writeBase64(Format newFormat) {
    require(
        newFormat != Format.PLAIN,
        "Base64 of plain could not be told from plain text; choose a compressed format");
    write(newFormat).writesBase64 = true;
    return this;
  }

  /**
   * Sets the foreign formats read, beside the envelope and the format written. There are none by
   * default, so that an uploaded {@code .gz} file is never unpacked by mistake.
   *
   * <p>{@code read(Format.values())} reads the formats up to {@link Format#ZIP}, as it always has:
   * a list with every later format in it reads none of those. {@link #read(Set)} has no such rule.
   */
  public ProfileBuilder read(Format... formats) {
    Set<Format> named = EnumSet.noneOf(Format.class);
    named.addAll(Arrays.asList(formats));
    Set<Format> later = EnumSet.complementOf(EnumSet.range(Format.BLOBPRESS, Format.ZIP));
    if (named.containsAll(later)) {
      named.removeAll(later);
    }
    return read(named);
  }

  /** Sets exactly these foreign formats to be read. One whose reader is missing is refused. */
  public ProfileBuilder read(Set<Format> formats) {
    formats.forEach(named -> require(Formats.isReadable(named), Formats.missingReader(named)));
    readable = Set.copyOf(formats);
    return this;
  }

  /** Also reads Base64 text around the envelope and around each compressed format that is read. */
  public ProfileBuilder readBase64() {
    return readWrapped(Wrapper.BASE64);
  }

  /** Also reads this wrapper around the envelope and around each compressed format that is read. */
  public ProfileBuilder readWrapped(Wrapper wrapper) {
    layers = layers.with(wrapper);
    return this;
  }

  /**
   * Also reads compressed data that follows these bytes, inside any wrapper. Values without them
   * read as before, and a plain value keeps all its bytes.
   */
  public ProfileBuilder readPrefix(byte[] prefix) {
    layers = layers.withPrefix(prefix);
    return this;
  }

  /**
   * Also reads a format of the application's own. The decoder is asked after the formats that have
   * a signature and before those that have none, and never about an envelope.
   */
  public ProfileBuilder readWith(Decoder decoder) {
    layers = layers.withDecoder(decoder);
    return this;
  }

  /**
   * Says that values are text, and that in foreign formats it has this charset unless it starts
   * with a byte-order mark. Without this setting, foreign text is taken for UTF-8.
   */
  public ProfileBuilder charset(Charset newCharset) {
    require(
        newCharset.canEncode(),
        "the JDK can read " + newCharset + " but not write it; name the exact charset");
    charset = newCharset;
    return this;
  }

  /** Says that the column is text or JSON, so that plain values are bound as strings. */
  public ProfileBuilder textColumn() {
    textColumn = true;
    return this;
  }

  /** Writes without a dictionary even if the profile has one. Rows that use one still read. */
  public ProfileBuilder withoutDictionary() {
    usesDictionary = false;
    return this;
  }

  /** Trains dictionaries in the background: after 1,000 writes, and then at most once an hour. */
  public ProfileBuilder autoTrain() {
    return autoTrain(1000, Duration.ofHours(1));
  }

  /**
   * Samples what is written, trains a dictionary in the background, and trains again when the ratio
   * drifts. It needs {@link Blobpress.Builder#dictionaries(DataSource)}. A failure is logged and
   * counted, and fails no write.
   *
   * @param writesPerCheck the writes before the first training and between checks of the ratio; 30
   *     or more
   * @param minInterval the least time between two trainings
   */
  public ProfileBuilder autoTrain(int writesPerCheck, Duration minInterval) {
    require(
        writesPerCheck >= 30,
        "autoTrain needs at least 30 writes to learn from, not " + writesPerCheck);
    require(
        !minInterval.isNegative(),
        "the interval of autoTrain must not be negative, but is " + minInterval);
    autoTraining = new AutoTraining.Policy(writesPerCheck, minInterval);
    autoTrainingIsInherited = false;
    return this;
  }

  boolean trainsAutomatically() {
    return autoTraining != null && canUseDictionary();
  }

  boolean asksForAutoTraining() {
    return autoTraining != null && !autoTrainingIsInherited;
  }

  Settings build() {
    Codec used = codecInUse();
    Set<Format> allReadable = EnumSet.of(Format.BLOBPRESS, format);
    allReadable.addAll(readable);
    return new Settings(
        new Compression(used, level == null ? used.defaultLevel() : level, minSize, minSavings),
        serializer,
        new LossPolicy(strictObjects),
        format,
        writesBase64,
        Set.copyOf(allReadable),
        writesBase64 ? layers.with(Wrapper.BASE64) : layers,
        charset,
        textColumn,
        usesDictionary,
        trainsAutomatically() ? autoTraining : null);
  }

  private void check() {
    Codec used = codecInUse();
    require(
        level == null || (level >= used.minLevel() && level <= used.maxLevel()),
        "%s takes the levels %d to %d, not %d"
            .formatted(
                format == Format.BLOBPRESS ? used : format,
                used.minLevel(),
                used.maxLevel(),
                level));
    require(
        !textColumn || writesBase64 || format == Format.PLAIN,
        "a text column cannot hold "
            + format
            + " bytes; use writeBase64, write plain, or move to a binary column");
    require(
        !asksForAutoTraining() || canUseDictionary(),
        "autoTrain needs a profile that writes zstd or phrase envelopes with a dictionary");
  }

  private boolean canUseDictionary() {
    return usesDictionary && format == Format.BLOBPRESS && Codecs.TRAINED.contains(codec);
  }

  private Codec codecInUse() {
    return format == Format.BLOBPRESS ? codec : Formats.codecOf(format);
  }

  private static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
