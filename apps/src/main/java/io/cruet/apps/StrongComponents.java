package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongCombiner;
import io.cruet.api.LongField;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Master;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Strongly connected components, each labelled with its smallest name, by Orzan's colouring
 * algorithm. Each round has three phases over the unassigned vertices. First it trims those with no
 * in-edge from, or no out-edge to, another. Then each vertex draws a pseudo-random priority, and
 * the lowest priority to reach a vertex along out-edges becomes its colour. Finally each vertex
 * that kept its own colour searches backwards within that colour, and the vertices that it finds
 * are its component.
 *
 * <p>A round costs O(E log V) on average. The random priorities split long chains of components as
 * quicksort's pivots split an array.
 */
public final class StrongComponents extends LongVertex {
  private static final int TRIM = 0;
  private static final int COLOR = 1;
  private static final int GATHER = 2;
  private static final int STAGES = 3;
  private static final int NAME = -1;

  /** The id of the vertex that represents this vertex's component, or -1 while it is unassigned. */
  private final LongField root = declare(LongField.startingAt(-1).shared());

  private final LongField label = declare(LongField.startingAt(-1).shared());
  // How many leading out- and in-edges are known to lead to no other unassigned vertex.
  private final LongField spentOut = declare(LongField.startingAt(0));
  private final LongField spentIn = declare(LongField.startingAt(0));

  private final LongAggregator placed = declare(LongAggregator.sum("placed").persistent());

  @Override
  public LongCombiner combiner() {
    return LongCombiner.MIN;
  }

  @Override
  public void compute(LongMessages messages) {
    if (phase() == NAME) {
      name(messages);
    } else if (root.get() < 0) {
      switch (phase() % STAGES) {
        case TRIM -> trim();
        case COLOR -> color(messages);
        case GATHER -> gather(messages);
        default -> throw new AssertionError();
      }
    }
    voteToHalt();
  }

  private void trim() {
    if (!anyLeft(spentOut, outDegree(), this::outNeighbor)
        || !anyLeft(spentIn, inDegree(), this::inNeighbor)) {
      place(id());
      sendToAllNeighbors(0);
    }
  }

  private boolean anyLeft(LongField spent, int degree, IntToLongFunction neighbor) {
    for (int edge = (int) spent.get(); edge < degree; edge++) {
      long other = neighbor.applyAsLong(edge);
      if (other != id() && root.getAt(other) < 0) {
        spent.set(edge);
        return true;
      }
    }
    return false;
  }

  private void color(LongMessages messages) {
    boolean first = !messages.hasNext();
    long priority = first ? Keys.scrambled(id(), phase()) : messages.next();
    if (first || priority < value()) {
      setValue(priority);
      sendToNeighbors(priority);
    }
  }

  /**
   * Searches backwards within a colour. No out-neighbour has a higher colour, so colours are sent
   * as complements, and the minimum combiner then keeps the receiver's own.
   */
  private void gather(LongMessages messages) {
    if (messages.hasNext() ? messages.next() == ~value() : Keys.idIn(value()) == id()) {
      place(Keys.idIn(value()));
      sendToInNeighbors(~value());
    }
  }

  private void place(long representative) {
    root.set(representative);
    placed.add(1);
  }

  private void name(LongMessages messages) {
    if (messages.hasNext()) {
      label.set(Keys.idIn(messages.next()));
    } else {
      sendTo(root.get(), Keys.byName(this));
    }
  }

  @Override
  public void betweenSupersteps(Master master) {
    if (master.isQuiet() && phase() != NAME) {
      master.startPhase(placed.get() == vertexCount() ? NAME : phase() + 1);
    }
  }

  @Override
  public List<Column> columns() {
    return List.of(
        Column.ofVertex("component", () -> root.get() < 0 ? -1 : label.getAt(root.get())));
  }
}
