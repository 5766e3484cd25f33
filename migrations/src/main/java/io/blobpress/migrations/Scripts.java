package io.blobpress.migrations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.blobpress.internal.sql.Dialect;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.jspecify.annotations.Nullable;

/**
 * The library's scripts for one database. They are handed to Flyway by name, because its class path
 * scan does not see into a named module, nor into every kind of nested jar.
 */
record Scripts(List<Script> all) implements ResourceProvider {
  static final Scripts NONE = new Scripts(List.of());

  static final List<String> NAMES =
      List.of("V1__dictionaries.sql", "V2__streams.sql", "V3__models.sql");

  /** How many of them the library cannot do without. The rest serve features that say so. */
  private static final int REQUIRED = 2;

  private static final Pattern CREATED_TABLE = Pattern.compile("CREATE TABLE (\\w+)");

  static Scripts of(Dialect dialect) {
    return new Scripts(NAMES.stream().map(name -> load(dialect, name)).toList());
  }

  List<Script> required() {
    return all.subList(0, REQUIRED);
  }

  private static Script load(Dialect dialect, String name) {
    String path = "library/" + dialect.folder() + "/" + name;
    try (InputStream in = requireNonNull(Scripts.class.getResourceAsStream(path), path)) {
      return new Script(name, new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public @Nullable LoadableResource getResource(String name) {
    return all.stream().filter(script -> script.name.equals(name)).findFirst().orElse(null);
  }

  @Override
  public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
    return all.stream()
        .filter(script -> script.name.startsWith(prefix))
        .collect(Collectors.toList());
  }

  static final class Script extends LoadableResource {
    private final String name;
    private final String sql;

    private Script(String name, String sql) {
      this.name = name;
      this.sql = sql;
    }

    String sql() {
      return sql;
    }

    List<String> createdTables() {
      return CREATED_TABLE.matcher(sql).results().map(match -> match.group(1)).toList();
    }

    @Override
    public Reader read() {
      return new StringReader(sql);
    }

    @Override
    public String getAbsolutePath() {
      return name;
    }

    @Override
    public String getAbsolutePathOnDisk() {
      return name;
    }

    @Override
    public String getFilename() {
      return name;
    }

    @Override
    public String getRelativePath() {
      return name;
    }
  }
}
