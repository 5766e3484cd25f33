package io.blobpress.internal.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import io.blobpress.format.Format;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatsTest {
  /** Stands for a reader in another jar. */
  public static final class Provided extends StoredFormat {
    public Provided() {
      super(Format.ZIP, null);
    }

    @Override
    protected byte[] read(byte[] stored, ReadContext context) {
      return stored;
    }
  }

  @Test
  void all_haveAClassForEachName() {
    assertThat(Formats.ALL).containsOnlyKeys(Format.values());
  }

  @Test
  void load_serviceOnTheClassPath(@TempDir Path jar) throws IOException {
    Path services = Files.createDirectories(jar.resolve("META-INF/services"));
    Files.writeString(services.resolve(StoredFormat.class.getName()), Provided.class.getName());

    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {jar.toUri().toURL()}, getClass().getClassLoader())) {
      assertThat(Formats.load(loader).get(Format.ZIP)).isInstanceOf(Provided.class);
    }
  }
}
