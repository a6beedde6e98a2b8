import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Parameter;

/** Breadth-first search: the number of hops from a source to each vertex, or infinity. */
public class TextbookBfs extends DoubleVertex {
  private final Parameter<Long> source = declare(Parameter.ofVertex("source"));

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.MIN;
  }

  @Override
  public void initialize() {
    setValue(Double.POSITIVE_INFINITY);
  }

  @Override
  public void compute(DoubleMessages messages) {
    double depth = id() == source.get() ? 0 : Double.POSITIVE_INFINITY;
    while (messages.hasNext()) {
      depth = Math.min(depth, messages.next());
    }
    if (depth < value()) {
      setValue(depth);
      sendToNeighbors(depth + 1);
    }
    voteToHalt();
  }
}
