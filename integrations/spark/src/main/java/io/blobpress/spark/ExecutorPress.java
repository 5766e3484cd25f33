package io.blobpress.spark;

import io.blobpress.Blobpress;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The value that is broadcast: dictionaries, and the one {@link Blobpress} that all tasks of an
 * executor make from them. That has no thread and no connection, and needs no closing.
 */
final class ExecutorPress implements Serializable {
  private static final long serialVersionUID = 1L;

  private final DictionaryFiles registered;
  private transient volatile @Nullable Blobpress press;

  ExecutorPress(DictionaryFiles registered) {
    this.registered = registered;
  }

  Blobpress get(Setup<Blobpress.Builder> settings) {
    Blobpress known = press;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      return press != null ? press : build(settings, DictionaryFiles.none());
    }
  }

  /** Makes another with the database's dictionaries, unless a task has done so meanwhile. */
  synchronized Blobpress update(
      Blobpress outdated, Setup<Blobpress.Builder> settings, Database source) {
    return outdated.equals(press)
        ? build(settings, DictionaryFiles.inDatabase(source))
        : get(settings);
  }

  /** The registered dictionaries stay, since files may need one that the database has retired. */
  private Blobpress build(Setup<Blobpress.Builder> settings, DictionaryFiles newer) {
    Blobpress.Builder builder = settings.apply(Blobpress.builder());
    registered.addTo(builder);
    newer.addTo(builder);
    Blobpress built = builder.build();
    press = built;
    return built;
  }
}
