package io.blobpress.spring;

import io.blobpress.format.Codec;
import io.blobpress.format.Format;
import io.blobpress.format.Wrapper;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** The settings of one profile. One that is null is inherited. */
public class ProfileProperties {
  /** Compression inside the envelope. Upgrade every reader before choosing phrase. */
  private @Nullable Codec codec;

  /** Level of the codec. zstd takes 1 to 19, and has 3 by default. */
  private @Nullable Integer level;

  /** Whether to use zstd at level 12, for smaller rows and slower writes. */
  private @Nullable Boolean writeRarely;

  /** Size below which a value is stored uncompressed. */
  private @Nullable DataSize minSize;

  /** Share of a value that compression must save, or else it is stored uncompressed. */
  private @Nullable Double minSavings;

  /** Whether to refuse objects that would not come back whole. */
  private @Nullable Boolean strictObjects;

  /**
   * Whether objects go through the application's Jackson mapper bean. A change to that mapper then
   * changes the stored JSON.
   */
  private @Nullable Boolean useApplicationMapper;

  /** Format that is written. */
  private @Nullable Format write;

  /** Format that is written as Base64 text. */
  private @Nullable Format writeBase64;

  /** Foreign formats that are read, beside the one written. */
  private @Nullable List<Format> read;

  /** Whether to read Base64 text around a compressed value. */
  private @Nullable Boolean readBase64;

  /** Wrappers that are read around a compressed value. */
  private @Nullable List<Wrapper> readWrapped;

  /** Bytes, in hex, that may stand before the compressed data. Put them in quotes in YAML. */
  private @Nullable String readPrefix;

  /** Charset of text in foreign formats. */
  private @Nullable Charset charset;

  /** Whether the column is text or JSON. */
  private @Nullable Boolean textColumn;

  /** Whether to write without a dictionary, and train none. */
  private @Nullable Boolean withoutDictionary;

  /** Automatic training. */
  private final AutoTrain autoTrain = new AutoTrain();

  public @Nullable Codec getCodec() {
    return codec;
  }

  public void setCodec(@Nullable Codec codec) {
    this.codec = codec;
  }

  public @Nullable Integer getLevel() {
    return level;
  }

  public void setLevel(@Nullable Integer level) {
    this.level = level;
  }

  public @Nullable Boolean getWriteRarely() {
    return writeRarely;
  }

  public void setWriteRarely(@Nullable Boolean writeRarely) {
    this.writeRarely = writeRarely;
  }

  public @Nullable DataSize getMinSize() {
    return minSize;
  }

  public void setMinSize(@Nullable DataSize minSize) {
    this.minSize = minSize;
  }

  public @Nullable Double getMinSavings() {
    return minSavings;
  }

  public void setMinSavings(@Nullable Double minSavings) {
    this.minSavings = minSavings;
  }

  public @Nullable Boolean getStrictObjects() {
    return strictObjects;
  }

  public void setStrictObjects(@Nullable Boolean strictObjects) {
    this.strictObjects = strictObjects;
  }

  public @Nullable Boolean getUseApplicationMapper() {
    return useApplicationMapper;
  }

  public void setUseApplicationMapper(@Nullable Boolean useApplicationMapper) {
    this.useApplicationMapper = useApplicationMapper;
  }

  public @Nullable Format getWrite() {
    return write;
  }

  public void setWrite(@Nullable Format write) {
    this.write = write;
  }

  public @Nullable Format getWriteBase64() {
    return writeBase64;
  }

  public void setWriteBase64(@Nullable Format writeBase64) {
    this.writeBase64 = writeBase64;
  }

  public @Nullable List<Format> getRead() {
    return read;
  }

  public void setRead(@Nullable List<Format> read) {
    this.read = read;
  }

  public @Nullable Boolean getReadBase64() {
    return readBase64;
  }

  public void setReadBase64(@Nullable Boolean readBase64) {
    this.readBase64 = readBase64;
  }

  public @Nullable List<Wrapper> getReadWrapped() {
    return readWrapped;
  }

  public void setReadWrapped(@Nullable List<Wrapper> readWrapped) {
    this.readWrapped = readWrapped;
  }

  public @Nullable String getReadPrefix() {
    return readPrefix;
  }

  public void setReadPrefix(@Nullable String readPrefix) {
    this.readPrefix = readPrefix;
  }

  public @Nullable Charset getCharset() {
    return charset;
  }

  public void setCharset(@Nullable Charset charset) {
    this.charset = charset;
  }

  public @Nullable Boolean getTextColumn() {
    return textColumn;
  }

  public void setTextColumn(@Nullable Boolean textColumn) {
    this.textColumn = textColumn;
  }

  public @Nullable Boolean getWithoutDictionary() {
    return withoutDictionary;
  }

  public void setWithoutDictionary(@Nullable Boolean withoutDictionary) {
    this.withoutDictionary = withoutDictionary;
  }

  public AutoTrain getAutoTrain() {
    return autoTrain;
  }

  /** When a profile trains its dictionary. */
  public static class AutoTrain {
    /**
     * Whether dictionaries are trained in the background. On by default where dictionaries are
     * enabled.
     */
    private @Nullable Boolean enabled;

    /** Writes before the first training, and between checks of the ratio. */
    private @Nullable Integer writesPerCheck;

    /** Least time between two trainings. */
    private @Nullable Duration minInterval;

    public @Nullable Boolean getEnabled() {
      return enabled;
    }

    public void setEnabled(@Nullable Boolean enabled) {
      this.enabled = enabled;
    }

    public @Nullable Integer getWritesPerCheck() {
      return writesPerCheck;
    }

    public void setWritesPerCheck(@Nullable Integer writesPerCheck) {
      this.writesPerCheck = writesPerCheck;
    }

    public @Nullable Duration getMinInterval() {
      return minInterval;
    }

    public void setMinInterval(@Nullable Duration minInterval) {
      this.minInterval = minInterval;
    }
  }
}
