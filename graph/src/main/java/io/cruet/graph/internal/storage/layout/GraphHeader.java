package io.cruet.graph.internal.storage.layout;

import io.cruet.graph.BadInputException;
import io.cruet.graph.GraphInfo;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import org.jspecify.annotations.Nullable;

/**
 * The facts about a graph, which say how to read its other regions. It is written last, so a graph
 * that has a header is whole.
 *
 * @param weightType how weights are stored, or null if there are none
 * @param grouped whether ids are grouped by degree or by locality, and not in the order of names
 */
public record GraphHeader(
    long vertices,
    long edges,
    long loops,
    boolean directed,
    @Nullable WeightType<?> weightType,
    double minWeight,
    boolean numericNames,
    boolean grouped,
    long maxOutDegree,
    long maxInDegree)
    implements GraphInfo {
  /** The owner of the regions that are made when a graph is read. */
  public static final String OWNER = "graph";

  /** Ids are 32 bits in storage, and one Java array must be able to span them. */
  public static final int MAX_VERTICES = 2_000_000_000;

  private static final String REGION = "header";
  private static final int VERSION = 1;

  @Override
  public boolean weighted() {
    return weightType != null;
  }

  /** Returns the length of the adjacency array, which has an undirected edge at both its ends. */
  public long arcs() {
    return directed ? edges : 2 * edges - loops;
  }

  public void write(RegionGroup regions) {
    long[] words = words();
    regions.put(REGION, ElementType.LONG, words, words.length);
  }

  public long[] words() {
    return new long[] {
      VERSION,
      vertices,
      edges,
      loops,
      directed ? 1 : 0,
      weightType == null ? -1 : weightType.code(),
      Double.doubleToLongBits(minWeight),
      numericNames ? 1 : 0,
      grouped ? 1 : 0,
      maxOutDegree,
      maxInDegree
    };
  }

  public static GraphHeader read(Namespace graph) {
    try (Region<long[]> region = graph.open(REGION, ElementType.LONG)) {
      long[] words = new long[(int) region.length()];
      region.map().read(0, words, 0, words.length);
      return of(words);
    }
  }

  public static GraphHeader of(long[] words) {
    if (words[0] != VERSION) {
      throw new BadInputException(
          "the graph has layout version "
              + words[0]
              + ", and this release reads version "
              + VERSION);
    }
    return new GraphHeader(
        words[1],
        words[2],
        words[3],
        words[4] != 0,
        words[5] < 0 ? null : WeightType.ofCode((int) words[5]),
        Double.longBitsToDouble(words[6]),
        words[7] != 0,
        words[8] != 0,
        words[9],
        words[10]);
  }
}
