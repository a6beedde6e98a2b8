import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;

/** Twenty updates of PageRank. The rank of a vertex with no out-edges is not passed on. */
public class TextbookPageRank extends DoubleVertex {
  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.SUM;
  }

  @Override
  public void compute(DoubleMessages messages) {
    double sum = 0;
    while (messages.hasNext()) {
      sum += messages.next();
    }
    setValue(superstep() == 0 ? 1.0 / vertexCount() : 0.15 / vertexCount() + 0.85 * sum);
    if (superstep() < 20) {
      sendToNeighbors(value() / outDegree());
    } else {
      voteToHalt();
    }
  }
}
