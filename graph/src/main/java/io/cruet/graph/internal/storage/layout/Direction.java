package io.cruet.graph.internal.storage.layout;

/** Which of a vertex's edges are meant. Each direction has adjacency regions of its own. */
public enum Direction {
  OUT("out"),
  IN("in");

  private final String prefix;

  Direction(String prefix) {
    this.prefix = prefix;
  }

  public Direction reverse() {
    return this == OUT ? IN : OUT;
  }

  /** Returns the start of the names of this direction's regions. */
  public String prefix() {
    return prefix;
  }
}
