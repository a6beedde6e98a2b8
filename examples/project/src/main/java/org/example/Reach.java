package org.example;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;

/** Gives each vertex within some hops of a source its number of hops, and the others -1. */
public class Reach extends LongVertex {
  private final Parameter<Long> source = declare(Parameter.ofVertex("source"));
  private final Parameter<Long> hops = declare(Parameter.ofLong("hops"));

  @Override
  public LongCombiner combiner() {
    return LongCombiner.MIN;
  }

  @Override
  public void initialize() {
    setValue(-1);
  }

  @Override
  public void compute(LongMessages messages) {
    if (value() < 0 && (messages.hasNext() || id() == source.get())) {
      setValue(superstep());
      if (superstep() < hops.get()) {
        sendToNeighbors(0);
      }
    }
    voteToHalt();
  }
}
