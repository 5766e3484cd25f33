package io.blobpress.spring;

import io.blobpress.BlobpressException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.util.unit.DataSize;

/** Applies the properties under one prefix, and gives the library's refusals a property's name. */
final class PropertyGroup {
  private final String prefix;
  private final List<String> applied = new ArrayList<>();

  PropertyGroup(String prefix) {
    this.prefix = prefix;
  }

  <T> void set(String name, @Nullable T value, Consumer<T> setting) {
    if (value != null) {
      try {
        setting.accept(value);
      } catch (IllegalArgumentException | BlobpressException e) {
        throw invalid(name, value, e.getMessage());
      }
      applied.add(prefix + "." + name + "=" + value);
    }
  }

  /** Runs what judges the settings together. */
  void complete(Runnable step) {
    try {
      step.run();
    } catch (IllegalArgumentException e) {
      throw new InvalidConfigurationPropertyValueException(
          prefix, String.join(", ", applied), e.getMessage());
    }
  }

  RuntimeException invalid(String name, @Nullable Object value, @Nullable String reason) {
    return new InvalidConfigurationPropertyValueException(prefix + "." + name, value, reason);
  }

  static int bytes(DataSize size) {
    require(size.toBytes() == (int) size.toBytes(), "the size must be below 2 GB");
    return (int) size.toBytes();
  }

  static void require(boolean condition, String problem) {
    if (!condition) {
      throw new IllegalArgumentException(problem);
    }
  }
}
