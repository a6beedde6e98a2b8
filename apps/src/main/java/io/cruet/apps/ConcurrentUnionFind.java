package io.cruet.apps;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Disjoint sets of the numbers from 0, which any number of threads may join at once, with no locks.
 * A set's root is its smallest number.
 */
final class ConcurrentUnionFind {
  /** How far below each number its parent is, so that a new array is all roots. */
  private final AtomicIntegerArray drop;

  ConcurrentUnionFind(int size) {
    drop = new AtomicIntegerArray(size);
  }

  private int parent(int member) {
    return member - drop.getPlain(member);
  }

  /**
   * Returns a member's root, and halves the path to it. A stale parent is still an ancestor, so
   * races do no harm.
   */
  int find(int member) {
    int at = member;
    for (int parent = parent(at); parent != at; parent = parent(at)) {
      int grandparent = parent(parent);
      if (grandparent != parent) {
        drop.setPlain(at, at - grandparent);
      }
      at = grandparent;
    }
    return at;
  }

  /** Joins the sets of two numbers. */
  void join(int a, int b) {
    for (int x = find(a), y = find(b); x != y; x = find(x), y = find(y)) {
      if (drop.compareAndSet(Math.max(x, y), 0, Math.abs(x - y))) {
        return;
      }
    }
  }
}
