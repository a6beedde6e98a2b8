package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.Kernel;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import io.cruet.api.PartitionView;
import java.util.List;

/**
 * Connected components, ignoring direction, each labelled with its smallest name.
 *
 * <p>Spreading the smallest label directly can relabel every vertex in every superstep, which on a
 * long path is quadratic. Instead a flood from a vertex of high degree first takes what is usually
 * the giant component, as in Slota, Rajamanickam and Madduri's Multistep. Each other component
 * elects a leader by scrambled priority, so that a vertex changes its mind O(log V) times on
 * average. The leader learns the smallest name and floods that. The expected cost is O(E log V), in
 * a number of supersteps proportional to the diameter.
 *
 * <p>If one partition holds the whole graph, none of that is needed: {@link Afforest} labels it in
 * one superstep.
 */
public final class WeakComponents extends LongVertex {
  private static final int FLOOD_GIANT = 0;
  private static final int ELECT = 1;
  private static final int LABEL = 2;

  // A value is one of these marks, a ballot, or at last the id of the vertex with the label's name.
  private static final long UNSEEN = -1;
  private static final long IN_GIANT = -2;
  private static final long BALLOT = 1L << 62;

  /** The flood starts from the highest degree among one vertex in this many. */
  private static final int HUB_SAMPLING = 16;

  private final LongAggregator hub = declare(LongAggregator.max("hub"));
  private final LongAggregator giantLabel = declare(LongAggregator.min("giant label").persistent());

  private final LongAggregator joined = declare(LongAggregator.max("joined"));

  @Override
  public boolean isMonotone() {
    return true;
  }

  @Override
  public LongCombiner combiner() {
    return LongCombiner.MIN;
  }

  @Override
  public void initialize() {
    setValue(UNSEEN);
    if (id() % HUB_SAMPLING == 0) {
      hub.add(Keys.of((outDegree() + (long) inDegree()) / 2, id()));
    }
  }

  @Override
  public void beforeSuperstep(PartitionView partition) {
    if (superstep() == 0 && partition.end() - partition.start() == vertexCount()) {
      new Afforest((int) vertexCount(), isDirected()).label(partition);
      joined.add(1);
    }
  }

  @Override
  public void compute(LongMessages messages) {
    switch (phase()) {
      case FLOOD_GIANT -> floodGiant();
      case ELECT -> elect(messages);
      default -> label(messages);
    }
    voteToHalt();
  }

  private void floodGiant() {
    if (value() == UNSEEN && (superstep() > 0 || id() == Keys.idIn(hub.get()))) {
      setValue(IN_GIANT);
      giantLabel.add(Keys.byName(this));
      sendToAllNeighbors(0);
      voteToFinish();
    }
  }

  private void elect(LongMessages messages) {
    if (value() == IN_GIANT) {
      setValue(Keys.idIn(giantLabel.get()));
    } else if (value() == UNSEEN) {
      adopt(BALLOT | Keys.scrambled(id(), 0));
    } else {
      long best = messages.next();
      if (best < value()) {
        adopt(best);
      }
    }
  }

  /**
   * Woken with no mail, members write to their leader. The smallest name then floods from there.
   */
  private void label(LongMessages messages) {
    if (value() < BALLOT) {
      return;
    }
    if (messages.hasNext()) {
      adopt(Keys.idIn(messages.next()));
    } else {
      sendTo(Keys.idIn(value()), Keys.byName(this));
    }
  }

  private void adopt(long value) {
    setValue(value);
    sendToAllNeighbors(value);
  }

  @Override
  public void betweenSupersteps(Master master) {
    if (joined.get() == 1) {
      master.halt();
    } else if (master.isQuiet() && phase() < LABEL) {
      master.nextPhase();
    }
  }

  /**
   * The phases and the marks are those above. Only an election's first superstep, and the
   * labelling, are left to the host.
   */
  @Override
  public Kernel kernel() {
    return Kernel.bsp(
            """
            word generate(word value, double weight) { return value; }
            word merge(word a, word b) { return min(a, b); }
            int apply(Vertex *v) {
              if (v->phase == 0 && v->value == -1) {
                v->value = -2;
                v->giantLabel = v->nameOrder << 31 | v->id;
                return SEND | SEND_BACK | FINISH;
              }
              if (v->phase != 1 || v->value < 0 || !v->hasMail) return ON_HOST;
              if (v->mail >= v->value) return HALT;
              v->value = v->mail;
              return SEND | SEND_BACK | HALT;
            }
            """)
        .addingTo("giantLabel", giantLabel);
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofVertex("component", this::value));
  }
}
