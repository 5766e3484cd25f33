package io.blobpress.internal.object;

import io.blobpress.internal.Fault;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Decides between a warning and a refusal when a write would leave a part of an object out. */
public final class LossPolicy {
  private static final System.Logger LOG = System.getLogger("io.blobpress");

  private final boolean strict;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  public LossPolicy(boolean strict) {
    this.strict = strict;
  }

  public boolean isStrict() {
    return strict;
  }

  /**
   * Refuses the write if strict, and otherwise warns once for each {@code subject}.
   *
   * @param subject made of the names of classes and fields only, so that there are few
   */
  public void report(String subject, String problem) {
    if (strict) {
      throw new Fault(
          Fault.Kind.SERIALIZATION, "strictObjects() refuses this value: " + problem, null);
    }
    if (warned.add(subject)) {
      LOG.log(Level.WARNING, problem + ". strictObjects() on the profile refuses such a write.");
    }
  }
}
