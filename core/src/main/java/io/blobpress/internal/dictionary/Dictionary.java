package io.blobpress.internal.dictionary;

import io.blobpress.internal.codec.TrainedModel;

/** A dictionary whose content was checked against its record. */
public record Dictionary(Entry entry, TrainedModel model) {
  public String id() {
    return entry.id();
  }

  /** The same content with native tables of its own, which closing this one does not touch. */
  Dictionary copy() {
    return new Dictionary(entry, model.copy());
  }
}
