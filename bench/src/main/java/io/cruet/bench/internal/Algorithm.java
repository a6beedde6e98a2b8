package io.cruet.bench.internal;

import java.util.List;

/** A job that both Cruet and GAP can do, with the name of each one's program. */
enum Algorithm {
  PAGERANK("PageRank", "pagerank", "pr_spmv"),
  BFS("BFS", "bfs", "bfs"),
  SHORTEST_PATHS("Shortest paths", "sssp", "sssp"),
  COMPONENTS("Components", "wcc", "cc"),
  BETWEENNESS("Betweenness", "betweenness", "bc"),
  TEXTBOOK_PAGERANK("Textbook PageRank", "examples/TextbookPageRank.java", "pr_spmv"),
  TEXTBOOK_BFS("Textbook BFS", "examples/TextbookBfs.java", "bfs");

  /** The iterations of PageRank, which the textbook program has in its source. */
  static final int ITERATIONS = 20;

  final String title;
  final String gapProgram;
  private final String program;

  Algorithm(String title, String program, String gapProgram) {
    this.title = title;
    this.program = program;
    this.gapProgram = gapProgram;
  }

  /** Returns the {@code PROGRAM} of {@code cruet run}. */
  String program() {
    return program.endsWith(".java") ? ProcessRunner.ROOT.resolve(program).toString() : program;
  }

  List<Object> options(int source) {
    return switch (this) {
      case PAGERANK -> List.of("--iterations", ITERATIONS);
      case COMPONENTS, TEXTBOOK_PAGERANK -> List.of();
      case BFS, SHORTEST_PATHS, BETWEENNESS, TEXTBOOK_BFS -> List.of("--source", source);
    };
  }

  List<Object> gapOptions(int source) {
    return switch (this) {
      case PAGERANK, TEXTBOOK_PAGERANK -> List.of("-i", ITERATIONS, "-t0");
      case COMPONENTS -> List.of();
      case BFS, SHORTEST_PATHS, TEXTBOOK_BFS -> List.of("-r", source);
      case BETWEENNESS -> List.of("-r", source, "-i1");
    };
  }
}
