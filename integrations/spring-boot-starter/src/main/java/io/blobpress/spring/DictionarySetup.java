package io.blobpress.spring;

import io.blobpress.Blobpress;
import io.blobpress.BlobpressException;
import io.blobpress.migrations.BlobpressFunctions;
import io.blobpress.migrations.BlobpressMigrations;
import io.blobpress.migrations.BlobpressTables;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Gives a builder its dictionaries, and their tables to the database. */
record DictionarySetup(BlobpressProperties.Dictionaries properties, ApplicationContext context) {
  void apply(Blobpress.Builder builder) {
    PropertyGroup group = new PropertyGroup("blobpress.dictionaries");
    group.set("refresh", properties.getRefresh(), builder::dictionaryRefresh);
    group.set(
        "cache-size",
        properties.getCacheSize(),
        size -> builder.dictionaryCacheSize(size.toBytes()));
    group.set(
        "classpath-folder", properties.getClasspathFolder(), builder::dictionariesFromClasspath);
    if (properties.isEnabled()) {
      DataSource database = database();
      builder.dictionaries(database);
      group.set("schema", properties.getSchema(), schema -> builder.dictionaries(database, schema));
    }
  }

  /**
   * Does not wait for the application's migrations, which may themselves need the {@link Blobpress}
   * bean. The starter cannot bring Flyway along, as Boot would then run it on the application's
   * schema.
   */
  void migrate() {
    if (properties.isEnabled() && properties.isMigrate()) {
      createTables(database());
    }
  }

  /** The functions live beside the tables, even where no dictionary is kept. */
  void installFunctions() {
    DataSource database = database(new PropertyGroup("blobpress"), "sql-functions");
    try {
      BlobpressFunctions.sql(database); // Refuses other databases before any change.
      if (properties.isMigrate()) {
        createTables(database);
      }
      if (properties.getSchema() != null) {
        BlobpressFunctions.install(database, properties.getSchema());
      } else {
        BlobpressFunctions.install(database);
      }
    } catch (BlobpressException e) {
      throw new BlobpressException("blobpress.sql-functions is true, but " + e.getMessage(), e);
    }
  }

  private void createTables(DataSource database) {
    try {
      if (ClassUtils.isPresent("org.flywaydb.core.Flyway", context.getClassLoader())) {
        WithFlyway.migrate(
            database,
            properties.getSchema(),
            context.getEnvironment().getProperty("spring.flyway.table", "flyway_schema_history"));
      } else if (properties.getSchema() != null) {
        BlobpressTables.create(database, properties.getSchema());
      } else {
        BlobpressTables.create(database);
      }
    } catch (BlobpressException e) {
      throw new BlobpressException(
          "the tables for dictionaries were not created: %s. To create them yourself, set blobpress.dictionaries.migrate=false"
              .formatted(e.getMessage()),
          e);
    }
  }

  private DataSource database() {
    return database(new PropertyGroup("blobpress.dictionaries"), "enabled");
  }

  private DataSource database(PropertyGroup group, String askedBy) {
    DataSource database = context.getBeanProvider(DataSource.class).getIfUnique();
    if (database == null) {
      throw group.invalid(
          askedBy, true, "the application has no DataSource bean, or several and none is primary");
    }
    return database;
  }

  private static final class WithFlyway {
    static void migrate(DataSource database, @Nullable String schema, String applicationHistory) {
      if (schema != null) {
        BlobpressMigrations.migrate(database, schema);
      } else {
        BlobpressMigrations.migrateBeside(
            Flyway.configure().dataSource(database).table(applicationHistory));
      }
    }
  }
}
