package io.blobpress.hibernate;

import io.blobpress.Blobpress;
import io.blobpress.ProfileBuilder;

/** The names of the settings that go among Hibernate's own. */
public final class BlobpressSettings {
  /**
   * The application's {@link Blobpress}, which the application also closes. Without it, {@link
   * Compressed} attributes have the default settings, {@link ProfileBuilder#strictObjects()} and no
   * dictionaries.
   */
  public static final String INSTANCE = "hibernate.blobpress.instance";

  private BlobpressSettings() {}
}
