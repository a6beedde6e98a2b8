package io.cruet.cli.internal.cluster;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import java.io.File;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/**
 * A job whose low ids are dear, so that its boundaries must shift. The first worker to be handed
 * new vertices dies of it.
 */
class SkewedProgram extends LongVertex {
  private static final Set<Long> SEEN = ConcurrentHashMap.newKeySet();

  private final Parameter<String> tombstone = declare(Parameter.ofString("tombstone").optional());

  @Override
  public LongCombiner combiner() {
    return LongCombiner.SUM;
  }

  @Override
  public void compute(LongMessages messages) {
    if (tombstone.isPresent()
        && SEEN.add(id())
        && superstep() > 0
        && new File(tombstone.get()).mkdir()) {
      Runtime.getRuntime().halt(3);
    } else if (tombstone.isPresent() && id() < 400) {
      LockSupport.parkNanos(100_000);
    }
    setValue(31 * value() + name().hashCode() + (messages.hasNext() ? messages.next() : 0));
    sendToNeighbors(value());
  }
}
