package io.blobpress.internal.object;

import io.blobpress.internal.Fault;
import java.lang.System.Logger.Level;
import java.util.List;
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

  /** Refuses the write if strict, and otherwise warns unless each loss has been named before. */
  void report(String className, List<String> losses, String problem) {
    if (strict) {
      throw new Fault(
          Fault.Kind.SERIALIZATION, "strictObjects() refuses this value: " + problem, null);
    }
    if (warned.addAll(losses.stream().map(loss -> className + " " + loss).toList())) {
      LOG.log(Level.WARNING, problem + ". strictObjects() on the profile refuses such a write.");
    }
  }

  /** Warns once for each subject. */
  void warn(String subject, String message) {
    if (warned.add(subject)) {
      LOG.log(Level.WARNING, message);
    }
  }
}
