package io.cruet.graph.internal.parallel;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One object for each of a pool's threads, made by that thread when it first asks. */
public final class PerThread<T> {
  private final List<@Nullable T> values;
  private final IntFunction<T> factory;

  public PerThread(ThreadPool pool, IntFunction<T> factory) {
    this.values = new ArrayList<>(Collections.nCopies(pool.size(), null));
    this.factory = factory;
  }

  public T get(int thread) {
    T value = values.get(thread);
    if (value == null) {
      value = factory.apply(thread);
      values.set(thread, value);
    }
    return value;
  }

  /** Returns the objects made so far. No thread may be making one meanwhile. */
  public List<T> all() {
    List<T> made = new ArrayList<>(values.size());
    for (T value : values) {
      if (value != null) {
        made.add(value);
      }
    }
    return made;
  }
}
