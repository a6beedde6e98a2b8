package io.cruet.graph.internal.generate;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The families of synthetic graphs. None has loops or repeated edges. */
public final class GraphGenerators {
  // Graph500's probabilities that an edge falls in each of the first three quadrants of the
  // adjacency matrix.
  private static final double A = 0.57;
  private static final double B = 0.19;
  private static final double C = 0.19;

  private GraphGenerators() {}

  /**
   * Generates an R-MAT graph with {@code 2^scale} randomly permuted ids, drawing {@code edgeFactor}
   * edges per id.
   */
  public static GeneratedEdges rmat(int scale, int edgeFactor, long seed) {
    check("--scale", scale, 1, 30);
    check("--edge-factor", edgeFactor, 1, 10_000);
    int draws = GeneratedEdges.checkSize((long) edgeFactor << scale);
    int[] names = shuffledNames(1 << scale, seed);
    return GeneratedEdges.draw(
        draws,
        seed,
        random -> {
          int source = 0;
          int target = 0;
          for (int level = 0; level < scale; level++) {
            double point = random.nextDouble();
            int quarter = above(point, A) + above(point, A + B) + above(point, A + B + C);
            source = source << 1 | quarter >> 1;
            target = target << 1 | (quarter & 1);
          }
          return GeneratedEdges.edge(names[source], names[target]);
        });
  }

  /** Generates a square lattice of two-way streets, row by row, with a fraction of them missing. */
  public static GeneratedEdges road(int side, double missing, long seed) {
    check("--side", side, 2, 22_000);
    check("--missing", missing, 0, 0.99);
    SplittableRandom random = new SplittableRandom(seed);
    long[] edges = new long[GeneratedEdges.checkSize(4L * side * (side - 1))];
    int count = 0;
    for (int corner = 0; corner < side * side; corner++) {
      for (int step : new int[] {1, side}) {
        boolean inside = step == 1 ? corner % side < side - 1 : corner + side < side * side;
        if (inside && random.nextDouble() >= missing) {
          edges[count++] = GeneratedEdges.edge(corner, corner + step);
          edges[count++] = GeneratedEdges.edge(corner + step, corner);
        }
      }
    }
    return new GeneratedEdges(edges, count);
  }

  /**
   * Chung and Lu's model, in which in- and out-degrees follow a power law. The ids are in their
   * natural order, hubs first.
   */
  public static GeneratedEdges powerLaw(int vertices, long draws, double exponent, long seed) {
    check("--vertices", vertices, 2, GraphHeader.MAX_VERTICES);
    check("--edges", (double) draws, 1, (double) GeneratedEdges.MAX_EDGES);
    check("--exponent", exponent, 2.01, 10);
    return GeneratedEdges.draw(
        draws,
        seed,
        random ->
            GeneratedEdges.edge(
                skewed(random, vertices, exponent), skewed(random, vertices, exponent)));
  }

  /**
   * Generates edges from {@code left} uniformly chosen users to {@code right} items of skewed
   * popularity.
   */
  public static GeneratedEdges bipartite(int left, int right, long draws, long seed) {
    check("--left", left, 1, GraphHeader.MAX_VERTICES / 2.0);
    check("--right", right, 1, GraphHeader.MAX_VERTICES / 2.0);
    check("--edges", (double) draws, 1, (double) GeneratedEdges.MAX_EDGES);
    return GeneratedEdges.draw(
        draws,
        seed,
        random -> GeneratedEdges.edge(random.nextInt(left), left + skewed(random, right, 2.5)));
  }

  /** Draws {@code i} with a chance of about {@code (i + 1)^(-1 / (exponent - 1))}, by inversion. */
  private static int skewed(SplittableRandom random, int bound, double exponent) {
    double power = 1 - 1 / (exponent - 1);
    double top = StrictMath.pow(bound + 1.0, power);
    return Math.min(
        bound - 1, (int) StrictMath.pow(1 + random.nextDouble() * (top - 1), 1 / power) - 1);
  }

  /**
   * Returns 1 if {@code point} is above the threshold and otherwise 0, without an unpredictable
   * branch.
   */
  private static int above(double point, double threshold) {
    return (int) (Double.doubleToRawLongBits(threshold - point) >>> 63);
  }

  private static int[] shuffledNames(int count, long seed) {
    return IntArrays.shuffle(IntStream.range(0, count).toArray(), new Random(seed));
  }

  private static void check(String option, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInputException(
          option + " must be from " + plain(min) + " to " + plain(max) + ", not " + plain(value));
    }
  }

  private static String plain(double value) {
    return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
  }
}
