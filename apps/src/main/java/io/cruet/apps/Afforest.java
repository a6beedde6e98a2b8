package io.cruet.apps;

import io.cruet.api.PartitionView;
import io.cruet.api.VertexBlock;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Labels the components of a partition that has the whole graph, by Sutton, Ben-Nun and Barak's
 * Afforest. All threads join each vertex to its first two neighbours, which usually forms most of
 * the giant component. A sample finds that component, and only the vertices outside it look at
 * their other edges. The cost is near O(V), and at worst near O(V + E).
 */
final class Afforest {
  private static final int FIRST_NEIGHBORS = 2;
  private static final int SAMPLES = 255;

  private final int vertices;
  private final boolean directed;
  private final ConcurrentUnionFind sets;

  /**
   * For each root, one more than the id of the member with the smallest name so far, or 0 if that
   * is the root.
   */
  private final AtomicIntegerArray firstNamed;

  Afforest(int vertices, boolean directed) {
    this.vertices = vertices;
    this.directed = directed;
    this.sets = new ConcurrentUnionFind(vertices);
    this.firstNamed = new AtomicIntegerArray(vertices);
  }

  /** Sets each vertex's value to the id of the vertex with the smallest name in its component. */
  void label(PartitionView partition) {
    partition.forEachBlock(this::joinFirstNeighbors);
    // To skip a vertex's out-edges, their far ends must see them as in-edges.
    boolean skips = partition.inEdgesAreCheap();
    int giant = skips ? commonestRoot() : -1;
    partition.forEachBlock(block -> joinTheRest(block, giant, skips && directed));
    partition.forEachBlock(this::findFirstNames);
    partition.forEachBlock(this::setLabels);
  }

  private void joinFirstNeighbors(VertexBlock block) {
    for (int id = (int) block.start(), end = (int) block.end(); id < end; id++) {
      for (int edge = 0, count = Math.min(FIRST_NEIGHBORS, block.outDegree(id));
          edge < count;
          edge++) {
        sets.join(id, (int) block.outNeighbor(id, edge));
      }
    }
  }

  private int commonestRoot() {
    int[] roots = new int[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      roots[i] = sets.find(Math.floorMod(Keys.mix(i), vertices));
    }
    Arrays.sort(roots);
    int commonest = roots[0];
    for (int i = 0, longest = 0; i + longest < SAMPLES; i++) {
      while (i + longest < SAMPLES && roots[i + longest] == roots[i]) {
        commonest = roots[i];
        longest++;
      }
    }
    return commonest;
  }

  private void joinTheRest(VertexBlock block, int giant, boolean inEdgesToo) {
    int skipped = giant < 0 ? giant : sets.find(giant);
    for (int id = (int) block.start(), end = (int) block.end(); id < end; id++) {
      if (sets.find(id) != skipped) {
        joinOtherNeighbors(block, id, inEdgesToo);
      }
    }
  }

  private void joinOtherNeighbors(VertexBlock block, int id, boolean inEdgesToo) {
    for (int edge = FIRST_NEIGHBORS, count = block.outDegree(id); edge < count; edge++) {
      sets.join(id, (int) block.outNeighbor(id, edge));
    }
    for (int edge = 0, count = inEdgesToo ? block.inDegree(id) : 0; edge < count; edge++) {
      sets.join(id, (int) block.inNeighbor(id, edge));
    }
  }

  private int labelOf(int root) {
    int stored = firstNamed.get(root);
    return stored == 0 ? root : stored - 1;
  }

  private void findFirstNames(VertexBlock block) {
    int lastRoot = -1;
    long smallest = 0;
    for (int id = (int) block.start(), end = (int) block.end(); id < end; id++) {
      int root = sets.find(id);
      if (root != lastRoot || block.nameOrder(id) < smallest) {
        lastRoot = root;
        smallest = offerName(block, root, id);
      }
    }
  }

  /**
   * Makes a member its component's label if its name is the smallest so far, and returns the order
   * of the smallest.
   */
  private long offerName(VertexBlock block, int root, int id) {
    while (true) {
      int stored = firstNamed.get(root);
      long smallest = block.nameOrder(stored == 0 ? root : stored - 1);
      if (smallest <= block.nameOrder(id)) {
        return smallest;
      }
      firstNamed.compareAndSet(root, stored, id + 1);
    }
  }

  private void setLabels(VertexBlock block) {
    for (int id = (int) block.start(), end = (int) block.end(); id < end; id++) {
      block.setValue(id, (long) labelOf(sets.find(id)));
    }
  }
}
