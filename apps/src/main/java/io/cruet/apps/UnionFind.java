package io.cruet.apps;

import java.util.Arrays;

/** Disjoint sets of the numbers from 0, with path halving. A set's root is its smallest number. */
final class UnionFind {
  private final int[] parent;

  UnionFind(int size) {
    parent = new int[size];
    Arrays.setAll(parent, i -> i);
  }

  int find(int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Joins the set of a root and that of any number, and returns the new root. */
  int join(int root, int member) {
    int other = find(member);
    parent[Math.max(root, other)] = Math.min(root, other);
    return Math.min(root, other);
  }
}
