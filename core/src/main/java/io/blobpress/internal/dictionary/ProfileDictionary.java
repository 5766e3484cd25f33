package io.blobpress.internal.dictionary;

import org.jspecify.annotations.Nullable;

/** What one profile writes with in one codec on this node. */
public final class ProfileDictionary {
  private volatile @Nullable ActiveDictionary active;
  private volatile @Nullable ActiveDictionary next;
  private final @Nullable ProfileDictionary fallback;

  ProfileDictionary() {
    this(null);
  }

  /** {@code fallback} has the same profile's zstd dictionary, if this is for another codec. */
  ProfileDictionary(@Nullable ProfileDictionary fallback) {
    this.fallback = fallback;
  }

  /** The active one, or failing that the fallback's. */
  public @Nullable ActiveDictionary inUse() {
    ActiveDictionary own = active;
    return own != null || fallback == null ? own : fallback.active;
  }

  /** The dictionary that new values use. */
  public @Nullable ActiveDictionary active() {
    return active;
  }

  /** Whether a newer dictionary is published, and waits for readers to load it. */
  boolean awaitsNext() {
    return next != null || (fallback != null && fallback.awaitsNext());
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
