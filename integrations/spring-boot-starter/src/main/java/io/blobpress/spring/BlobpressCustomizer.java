package io.blobpress.spring;

import io.blobpress.Blobpress;

/** A bean that sets what no property does, such as a serializer or a listener. */
@FunctionalInterface
public interface BlobpressCustomizer {
  /**
   * Called in the order of the beans, after the properties under {@code blobpress} are applied and
   * before those under {@code blobpress.profiles}, which inherit from the defaults. A profile is
   * configured either here or by properties.
   */
  void customize(Blobpress.Builder builder);
}
