package io.blobpress.migrations;

import java.io.Reader;
import java.io.StringReader;
import java.util.Collection;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.resource.LoadableResource;
import org.jspecify.annotations.Nullable;

/**
 * Hands scripts to Flyway by name, because its class path scan does not see into a named module,
 * nor into every kind of nested jar.
 */
record FlywayScripts(Scripts scripts) implements ResourceProvider {
  @Override
  public @Nullable LoadableResource getResource(String name) {
    return getResources(name, new String[0]).stream()
        .filter(resource -> resource.getFilename().equals(name))
        .findFirst()
        .orElse(null);
  }

  @Override
  public Collection<LoadableResource> getResources(String prefix, String[] suffixes) {
    return scripts.all().stream()
        .filter(script -> script.name().startsWith(prefix))
        .<LoadableResource>map(Resource::new)
        .toList();
  }

  private static final class Resource extends LoadableResource {
    private final Scripts.Script script;

    Resource(Scripts.Script script) {
      this.script = script;
    }

    @Override
    public Reader read() {
      return new StringReader(script.sql());
    }

    @Override
    public String getAbsolutePath() {
      return script.name();
    }

    @Override
    public String getAbsolutePathOnDisk() {
      return script.name();
    }

    @Override
    public String getFilename() {
      return script.name();
    }

    @Override
    public String getRelativePath() {
      return script.name();
    }
  }
}
