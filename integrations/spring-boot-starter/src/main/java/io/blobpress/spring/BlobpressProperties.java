package io.blobpress.spring;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** The properties under {@code blobpress}. The inherited ones are the defaults of all profiles. */
@ConfigurationProperties(prefix = "blobpress", ignoreUnknownFields = false)
public class BlobpressProperties extends ProfileProperties {
  /** Most original bytes of a value, on writing as on reading. */
  private @Nullable DataSize maxValueSize;

  /**
   * Major version of the Jackson that serializes objects: 2 or 3. By default it is Spring Boot's
   * own if that is on the class path, and else the other.
   */
  private @Nullable Integer jacksonVersion;

  /**
   * Whether to install blobpress_decode and blobpress_decode_text beside the library's tables at
   * the start, so that SQL can read compressed values. PostgreSQL only.
   */
  private boolean sqlFunctions = false;

  /** Where dictionaries are kept. */
  private final Dictionaries dictionaries = new Dictionaries();

  /** Settings of single profiles, by name. */
  private final Map<String, ProfileProperties> profiles = new LinkedHashMap<>();

  public @Nullable DataSize getMaxValueSize() {
    return maxValueSize;
  }

  public void setMaxValueSize(@Nullable DataSize maxValueSize) {
    this.maxValueSize = maxValueSize;
  }

  public @Nullable Integer getJacksonVersion() {
    return jacksonVersion;
  }

  public void setJacksonVersion(@Nullable Integer jacksonVersion) {
    this.jacksonVersion = jacksonVersion;
  }

  public boolean isSqlFunctions() {
    return sqlFunctions;
  }

  public void setSqlFunctions(boolean sqlFunctions) {
    this.sqlFunctions = sqlFunctions;
  }

  public Dictionaries getDictionaries() {
    return dictionaries;
  }

  public Map<String, ProfileProperties> getProfiles() {
    return profiles;
  }

  /** Where dictionaries are kept. */
  public static class Dictionaries {
    /** Whether to keep dictionaries in the application's database, and train them. */
    private boolean enabled = false;

    /** Whether to create the library's tables at the start, for dictionaries or SQL functions. */
    private boolean migrate = true;

    /** Schema of the library's tables. */
    private @Nullable String schema;

    /** How soon this node writes with a dictionary that another one published. */
    private @Nullable Duration refresh;

    /** Memory for the dictionaries that are cached beside the active ones. */
    private @Nullable DataSize cacheSize;

    /** Folder on the class path that holds exported dictionaries. */
    private @Nullable String classpathFolder;

    public boolean isEnabled() {
      return enabled;
    }

    public void setEnabled(boolean enabled) {
      this.enabled = enabled;
    }

    public boolean isMigrate() {
      return migrate;
    }

    public void setMigrate(boolean migrate) {
      this.migrate = migrate;
    }

    public @Nullable String getSchema() {
      return schema;
    }

    public void setSchema(@Nullable String schema) {
      this.schema = schema;
    }

    public @Nullable Duration getRefresh() {
      return refresh;
    }

    public void setRefresh(@Nullable Duration refresh) {
      this.refresh = refresh;
    }

    public @Nullable DataSize getCacheSize() {
      return cacheSize;
    }

    public void setCacheSize(@Nullable DataSize cacheSize) {
      this.cacheSize = cacheSize;
    }

    public @Nullable String getClasspathFolder() {
      return classpathFolder;
    }

    public void setClasspathFolder(@Nullable String classpathFolder) {
      this.classpathFolder = classpathFolder;
    }
  }
}
