package io.cruet.cli.internal.cluster;

import io.cruet.api.Global;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/**
 * A job that runs until a file appears. Each value is a hash of all that its vertex has been
 * through, so anything that takes effect twice, or never, shows.
 */
class RunUntilFileProgram extends LongVertex {
  private final Parameter<String> until = declare(Parameter.ofString("until").orElse(""));
  private final LongAggregator sum = declare(LongAggregator.sum("sum").persistent());
  private final Global<Long> barriers = declare(Global.of("barriers", 0L));
  private long seen;

  @Override
  public LongCombiner combiner() {
    return LongCombiner.SUM;
  }

  @Override
  public void compute(LongMessages messages) {
    setValue(
        31 * value()
            + name().hashCode()
            + (messages.hasNext() ? messages.next() : 0)
            + sum.get()
            + barriers.get()
            + outDegree());
    sum.add(value() & 0xFF);
    sendToNeighbors(value());
    if (superstep() % 8 == 0 && name().equals("1")) {
      addEdge(name(), "added" + superstep() % 256, 1);
    }
    if (value() % 3 == 0 && !name().equals("1")) {
      voteToHalt();
    }
  }

  @Override
  public void betweenSupersteps(Master master) {
    barriers.set(++seen);
    if (!until.get().isEmpty()) {
      LockSupport.parkNanos(20_000_000);
      if (Files.exists(Path.of(until.get()))) {
        master.halt();
      }
    }
  }
}
