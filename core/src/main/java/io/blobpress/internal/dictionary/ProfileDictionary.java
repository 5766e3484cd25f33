package io.blobpress.internal.dictionary;

import org.jspecify.annotations.Nullable;

/** What one profile writes with on this node. */
public final class ProfileDictionary {
  private volatile @Nullable ActiveDictionary active;
  private volatile @Nullable ActiveDictionary next;

  /** The dictionary that new values use. */
  public @Nullable ActiveDictionary active() {
    return active;
  }

  /** Whether a newer dictionary is published, and waits for readers to load it. */
  boolean awaitsNext() {
    return next != null;
  }

  /** The dictionary that a new one has to beat. */
  @Nullable ActiveDictionary newest() {
    ActiveDictionary waiting = next;
    return waiting != null ? waiting : active;
  }

  void set(@Nullable ActiveDictionary newActive, @Nullable ActiveDictionary newNext) {
    active = newActive;
    next = newNext;
  }
}
