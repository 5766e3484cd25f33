package io.blobpress.spark;

import java.io.Serializable;

/**
 * Settings that are sent to the executors, and applied there. As with every function in Spark, what
 * a lambda captures must be serializable.
 *
 * @param <T> what it sets up
 */
@FunctionalInterface
public interface Setup<T> extends Serializable {
  /** Returns the target with these settings. */
  T apply(T target);
}
