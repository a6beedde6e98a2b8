package io.cruet.service.internal.view;

import static io.cruet.service.internal.view.Html.tag;

import io.cruet.graph.Explorer;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.VertexRange;
import io.cruet.graph.VertexView;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Counts a graph's vertices by degree, a little at a time, so that no request waits long for a
 * large graph.
 */
public final class DegreeHistogram {
  private static final long NANOS_AT_A_TIME = TimeUnit.MILLISECONDS.toNanos(500);
  private static final int VERTICES_AT_A_TIME = 1 << 14;

  /** Vertex counts, indexed by the number of bits in the degree. */
  private final long[] out = new long[Integer.SIZE];

  private final long[] in = new long[Integer.SIZE];
  private long counted;

  /** Counts more vertices for a limited time, and returns whether all have been counted. */
  public synchronized boolean advance(Explorer graph) {
    long vertices = graph.info().vertices();
    for (long start = System.nanoTime();
        counted < vertices && System.nanoTime() - start < NANOS_AT_A_TIME; ) {
      try (VertexRange<VertexView> range =
          graph.range(counted, Math.min(vertices, counted + VERTICES_AT_A_TIME))) {
        for (VertexView vertex : range) {
          int outBits = bitsOf(vertex.outDegree());
          in[bitsOf(vertex.inDegree())]++;
          out[outBits]++;
          counted++;
        }
      }
    }
    return counted == vertices;
  }

  private static int bitsOf(int degree) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(degree);
  }

  synchronized Html draw(GraphInfo graph) {
    String progress =
        counted == graph.vertices() ? "" : ", " + 100 * counted / graph.vertices() + "% counted";
    return tag(
        "div.pair",
        chart(graph.directed() ? "out-degree" : "degree", out, graph.maxOutDegree(), progress),
        graph.directed() ? chart("in-degree", in, graph.maxInDegree(), progress) : Html.NONE);
  }

  private static Html chart(String degree, long[] counts, long highest, String progress) {
    List<BarChart.Bar> bars = new ArrayList<>();
    for (int bits = 0; bits <= bitsOf((int) highest); bits++) {
      long least = (1L << bits) / 2;
      String span =
          NumberFormats.whole(least)
              + (bits < 2 ? "" : " to " + NumberFormats.whole(2 * least - 1));
      bars.add(
          new BarChart.Bar(
              NumberFormats.brief((double) least),
              (double) counts[bits],
              "computing",
              degree + " " + span + ": " + NumberFormats.whole(counts[bits])));
    }
    return PageComponents.card(
        "Vertices by " + degree + progress,
        new BarChart(bars, true)
            .draw("Vertices by " + degree, degree + ", from this up to the next power of two"));
  }
}
