package io.blobpress.internal.dictionary;

import io.blobpress.internal.codec.ZstdDictionary;

/** A dictionary whose content was checked against its record. */
public record Dictionary(Entry entry, ZstdDictionary zstd) {
  public String id() {
    return entry.id();
  }

  /** The same content with native tables of its own, which closing this one does not touch. */
  Dictionary copy() {
    return new Dictionary(entry, new ZstdDictionary(zstd.content()));
  }
}
