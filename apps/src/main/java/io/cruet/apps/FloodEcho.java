package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleField;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongField;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import java.util.List;

/**
 * Chang's echo algorithm. A flood from the source along out-edges builds a breadth-first tree, in
 * which a vertex's parent is the smallest name among those that reached it first. An echo then
 * climbs the tree from the deepest level and gives each vertex the size of its subtree, so the
 * source learns how many vertices it reaches. It costs O(V + E), in three supersteps for each
 * level.
 */
public final class FloodEcho extends LongVertex {
  private final Parameter<Long> source =
      declare(Parameter.ofVertex("source").describedAs("where the flood starts"));
  private final LongField parent = declare(LongField.startingAt(-1));
  private final DoubleField depth = declare(DoubleField.startingAt(Double.POSITIVE_INFINITY));

  /**
   * Flood messages are complemented keys, so they are negative, and the smallest key wins. Echo
   * messages are subtree sizes, and are summed.
   */
  @Override
  public LongCombiner combiner() {
    return (a, b) -> a < 0 ? Math.max(a, b) : a + b;
  }

  @Override
  public void compute(LongMessages messages) {
    if (level() == 0) {
      flood(messages);
    } else if (messages.hasNext()) {
      setValue(value() + messages.next());
    } else {
      sendTo(parent.get(), value());
    }
    voteToHalt();
  }

  private void flood(LongMessages messages) {
    if (superstep() == 0 ? id() == source.get() : value() == 0) {
      setValue(1);
      depth.set(superstep());
      sendToNeighbors(~Keys.byName(this));
      if (superstep() > 0) {
        parent.set(Keys.idIn(~messages.next()));
        wakeAtLevel(-superstep());
      }
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(
        Column.ofLong("reached", this::value),
        Column.ofDouble("depth", depth::get),
        Column.ofVertex("parent", parent::get));
  }
}
