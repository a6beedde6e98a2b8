package io.cruet.graph.internal.generate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import java.io.OutputStream;
import java.util.SplittableRandom;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** Generated edges, each a source in the high half of a word and a target in the low half. */
public final class GeneratedEdges {
  /** One array holds all the edges. */
  static final long MAX_EDGES = 2_000_000_000;

  private final long[] edges;
  private final int count;

  GeneratedEdges(long[] edges, int count) {
    this.edges = edges;
    this.count = count;
  }

  /** Draws that many edges in parallel, drops loops and repeats, and shuffles the rest. */
  static GeneratedEdges draw(long draws, long seed, ToLongFunction<SplittableRandom> drawEdge) {
    long[] edges = new long[checkSize(draws)];
    int batch = 1 << 16;
    IntStream.rangeClosed(0, edges.length / batch)
        .parallel()
        .forEach(
            index -> {
              SplittableRandom random =
                  new SplittableRandom(
                      HashCommon.murmurHash3(HashCommon.murmurHash3(seed) + index));
              for (int i = index * batch; i < Math.min(edges.length, (index + 1) * batch); i++) {
                edges[i] = HashCommon.mix(drawEdge.applyAsLong(random));
              }
            });
    // Sorting by an invertible hash brings repeats together, and is a shuffle too.
    LongArrays.parallelRadixSort(edges);
    int kept = 0;
    long previous = 0;
    for (int i = 0; i < edges.length; i++) {
      long edge = HashCommon.invMix(edges[i]);
      if (edge != previous && (int) (edge >>> 32) != (int) edge) {
        edges[kept++] = edge;
      }
      previous = edge;
    }
    return new GeneratedEdges(edges, kept);
  }

  static int checkSize(long edges) {
    if (edges > MAX_EDGES) {
      throw new BadInputException(
          "that would be " + edges + " edges, and the generator's limit is " + MAX_EDGES);
    }
    return (int) edges;
  }

  static long edge(int source, int target) {
    return (long) source << 32 | target;
  }

  public int count() {
    return count;
  }

  /**
   * Writes a line for each edge, with weights from 1 to {@code maxWeight}, or no weights if that is
   * 0. The edges in both directions between two vertices get the same weight.
   */
  public void write(OutputStream out, char separator, int maxWeight, long seed, Progress progress)
      throws IOException {
    StringBuilder text = new StringBuilder();
    long salt = HashCommon.murmurHash3(seed);
    for (int i = 0; i < count; i++) {
      int source = (int) (edges[i] >>> 32);
      int target = (int) edges[i];
      text.append(source).append(separator).append(target);
      if (maxWeight > 0) {
        long hash =
            HashCommon.murmurHash3(salt + edge(Math.min(source, target), Math.max(source, target)));
        text.append(separator).append(1 + Math.floorMod(hash, maxWeight));
      }
      text.append('\n');
      if (text.length() > 1 << 16 || i == count - 1) {
        out.write(text.toString().getBytes(ISO_8859_1));
        text.setLength(0);
        progress.report("Writing", i, count);
      }
    }
  }
}
