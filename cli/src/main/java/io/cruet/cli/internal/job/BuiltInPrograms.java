package io.cruet.cli.internal.job;

import io.cruet.api.VertexProgram;
import io.cruet.apps.AlternatingLeastSquares;
import io.cruet.apps.Betweenness;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.CoreNumbers;
import io.cruet.apps.FloodEcho;
import io.cruet.apps.LabelPropagation;
import io.cruet.apps.LocalClustering;
import io.cruet.apps.MatrixVectorProduct;
import io.cruet.apps.PageRank;
import io.cruet.apps.ShortestPaths;
import io.cruet.apps.StrongComponents;
import io.cruet.apps.Triangles;
import io.cruet.apps.TunkRank;
import io.cruet.apps.WeakComponents;
import io.cruet.apps.WidestPaths;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The built-in programs, with their names on the command line. */
public enum BuiltInPrograms {
  PAGERANK(PageRank.class, "PageRank: plain, personalised or weighted"),
  BFS(BreadthFirstSearch.class, "Hops from the nearest source"),
  SSSP(ShortestPaths.class, "Shortest distances from each source; weights may be negative"),
  WCC(WeakComponents.class, "Connected components, ignoring direction"),
  SCC(StrongComponents.class, "Strongly connected components"),
  CDLP(LabelPropagation.class, "Communities, by label propagation"),
  LCC(LocalClustering.class, "Local clustering coefficients"),
  TRIANGLES(Triangles.class, "Triangles at each vertex, and in all"),
  KCORE(CoreNumbers.class, "Core numbers"),
  BETWEENNESS(Betweenness.class, "Brandes' betweenness: exact, from given sources, or sampled"),
  WIDEST_PATH(WidestPaths.class, "The largest bottleneck on a path from any source"),
  TUNKRANK(TunkRank.class, "Influence, where an edge leads from a follower"),
  SPMV(MatrixVectorProduct.class, "The adjacency matrix times a vector"),
  ALS(AlternatingLeastSquares.class, "Factors of users and items, from their ratings"),
  FLOOD_ECHO(FloodEcho.class, "A spanning tree from a source, with the size of each subtree");

  public final Class<? extends VertexProgram> program;
  final String summary;

  BuiltInPrograms(Class<? extends VertexProgram> program, String summary) {
    this.program = program;
    this.summary = summary;
  }

  static Optional<BuiltInPrograms> named(String name) {
    return Stream.of(values()).filter(entry -> entry.toString().equals(name)).findFirst();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
