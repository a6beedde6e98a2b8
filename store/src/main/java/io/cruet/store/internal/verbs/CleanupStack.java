package io.cruet.store.internal.verbs;

import java.util.ArrayDeque;
import java.util.Deque;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Destroys RDMA resources in the reverse order of their creation, as the device requires. */
public final class CleanupStack implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CleanupStack.class);

  /** Undoes one step. */
  public interface Step {
    void undo() throws Exception;
  }

  private final Deque<Step> steps = new ArrayDeque<>();

  public void add(Step step) {
    steps.push(step);
  }

  /** Runs the steps, last first. A second call does nothing. */
  @Override
  public void close() {
    for (Step step = steps.poll(); step != null; step = steps.poll()) {
      try {
        step.undo();
      } catch (Exception e) {
        LOG.warn("an RDMA resource cannot be given back: {}", e.toString());
      }
    }
  }
}
