package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.Kernel;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.util.Arrays;
import java.util.List;

/**
 * Communities by synchronous label propagation, as Graphalytics defines it. Each vertex starts with
 * its own name as its label. In each iteration, all vertices take the most common label among their
 * in- and out-neighbours, with one vote for each edge and ties going to the smallest name. Labels
 * can oscillate for ever, so the number of iterations is limited. An iteration costs O(V + E).
 */
public final class LabelPropagation extends LongVertex {
  private final Parameter<Integer> iterations =
      declare(
          Parameter.ofInt("iterations")
              .orElse(10)
              .mustBe("at least 0", n -> n >= 0)
              .describedAs("the most updates"));
  private final LongAggregator changes = declare(LongAggregator.sum("changes"));

  // Scratch space: an open-addressed table of labels, which is empty where the count is 0.
  private long[] labels = {};
  private int[] votes = {};

  @Override
  public void compute(LongMessages messages) {
    long label =
        superstep() == 0 ? Keys.byName(this) : messages.hasNext() ? commonest(messages) : value();
    changes.add(superstep() == 0 || label != value() ? 1 : 0);
    setValue(label);
    sendToAllNeighbors(label);
  }

  private long commonest(LongMessages messages) {
    long most = Math.min(vertexCount(), (long) outDegree() + inDegree());
    int size = (int) Math.min(1 << 30, Long.highestOneBit(most) * 4);
    if (size > labels.length) {
      labels = new long[size];
      votes = new int[size];
    }
    Arrays.fill(votes, 0, size, 0);
    long best = 0;
    int bestVotes = 0;
    while (messages.hasNext()) {
      long label = messages.next();
      int at = (int) ((label * 0x9E3779B97F4A7C15L) >>> 32) & (size - 1);
      while (votes[at] > 0 && labels[at] != label) {
        at = (at + 1) & (size - 1);
      }
      labels[at] = label;
      if (++votes[at] > bestVotes || (votes[at] == bestVotes && label < best)) {
        best = label;
        bestVotes = votes[at];
      }
    }
    return best;
  }

  @Override
  public void betweenSupersteps(Master master) {
    if (changes.get() == 0) {
      master.halt();
    } else if (superstep() == iterations.get()) {
      master.haltUnconverged();
    }
  }

  @Override
  public Kernel kernel() {
    return Kernel.bsp(
            """
            word generate(word label, double weight) { return label; }
            bool merge(word a, uint aVotes, word b, uint bVotes) {
              return aVotes > bVotes || (aVotes == bVotes && a < b);
            }
            int apply(Vertex *v) {
              v->changes = v->hasMail && v->mail != v->value;
              v->value = v->hasMail ? v->mail : v->value;
              return SEND | SEND_BACK;
            }
            """)
        .voting()
        .addingTo("changes", changes);
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofVertex("community", () -> Keys.idIn(value())));
  }
}
