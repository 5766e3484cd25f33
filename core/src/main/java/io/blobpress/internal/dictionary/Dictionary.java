package io.blobpress.internal.dictionary;

import io.blobpress.internal.codec.ZstdDictionary;

/** A dictionary whose content was checked against its record. */
public record Dictionary(Entry entry, ZstdDictionary zstd) {
  public String id() {
    return entry.id();
  }
}
