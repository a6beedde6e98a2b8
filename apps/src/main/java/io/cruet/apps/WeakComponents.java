package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import java.util.List;

/**
 * Connected components, ignoring direction, each labelled with its smallest name.
 *
 * <p>Spreading the smallest label directly can relabel every vertex in every superstep, which on a
 * long path is quadratic. Instead a flood from the vertex of highest degree first takes what is
 * usually the giant component, as in Slota, Rajamanickam and Madduri's Multistep. Each other
 * component elects a leader by scrambled priority, so that a vertex changes its mind O(log V) times
 * on average. The leader learns the smallest name and floods that. The expected cost is O(E log V),
 * in a number of supersteps proportional to the diameter.
 */
public final class WeakComponents extends LongVertex {
  private static final int FLOOD_GIANT = 0;
  private static final int ELECT = 1;
  private static final int LABEL = 2;

  // A value is one of these marks, a ballot, or at last the id of the vertex with the label's name.
  private static final long UNSEEN = -1;
  private static final long IN_GIANT = -2;
  private static final long BALLOT = 1L << 62;

  private final LongAggregator hub = declare(LongAggregator.max("hub"));
  private final LongAggregator giantLabel = declare(LongAggregator.min("giant label").persistent());

  @Override
  public LongCombiner combiner() {
    return LongCombiner.MIN;
  }

  @Override
  public void initialize() {
    setValue(UNSEEN);
    hub.add(Keys.of((outDegree() + (long) inDegree()) / 2, id()));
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
    if (superstep() == 0 ? id() == Keys.idIn(hub.get()) : value() == UNSEEN) {
      setValue(IN_GIANT);
      giantLabel.add(Keys.byName(this));
      sendToAllNeighbors(0);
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
    if (master.isQuiet() && phase() < LABEL) {
      master.nextPhase();
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofVertex("component", this::value));
  }
}
