import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;

/** Gives each vertex the highest out-degree among the vertices that can reach it. */
public class HighestDegree extends LongVertex {
  @Override
  public LongCombiner combiner() {
    return LongCombiner.MAX;
  }

  @Override
  public void compute(LongMessages messages) {
    long offer = superstep() == 0 ? outDegree() : messages.next();
    if (offer > value()) {
      setValue(offer);
      sendToNeighbors(offer);
    }
    voteToHalt();
  }
}
