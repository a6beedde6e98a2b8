package io.cruet.graph.internal.storage.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.layout.VertexNames;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * A log of requests to mutate a graph, encoded as words that can be written to the store. Only one
 * thread may write it.
 */
public final class MutationLog {
  private static final int REMOVE_EDGES = 0;
  private static final int REMOVE_VERTEX = 1;
  private static final int ADD_VERTEX = 2;
  private static final int ADD_EDGE = 3;
  private static final int ADD_NAMED_EDGE = 4;

  /** An edge to be added between two ids. */
  record Edge(int source, int target, double weight) {}

  /** An edge to be added between two names. */
  record NamedEdge(String source, String target, double weight) {}

  /** The requests of one superstep, by kind. */
  record Requests(
      List<Edge> removedEdges,
      IntList removedVertices,
      SortedSet<String> names,
      List<Edge> edges,
      List<NamedEdge> namedEdges) {}

  private final LongArrayList words = new LongArrayList();

  public void removeEdges(int source, int target) {
    addPair(REMOVE_EDGES, source, target);
  }

  public void removeVertex(int id) {
    addPair(REMOVE_VERTEX, id, id);
  }

  public void addVertex(String name) {
    checkName(name);
    words.add(ADD_VERTEX);
    addName(name);
  }

  public void addEdge(int source, int target, double weight) {
    long bits = bitsOf(weight);
    addPair(ADD_EDGE, source, target);
    words.add(bits);
  }

  public void addEdge(String source, String target, double weight) {
    checkName(source);
    checkName(target);
    long bits = bitsOf(weight);
    words.add(ADD_NAMED_EDGE);
    addName(source);
    addName(target);
    words.add(bits);
  }

  /** Moves the requests to the end of a list. */
  public void drainTo(LongList all) {
    if (!words.isEmpty()) {
      all.addAll(words);
      words.clear();
    }
  }

  private static long bitsOf(double weight) {
    if (!Double.isFinite(weight)) {
      throw new IllegalArgumentException("a weight must be finite, not " + weight);
    }
    return Double.doubleToLongBits(weight);
  }

  private static void checkName(String name) {
    byte[] bytes = name.getBytes(UTF_8);
    if (bytes.length == 0
        || bytes.length > VertexNames.MAX_NAME_BYTES
        || name.indexOf(0) >= 0
        || !new String(bytes, UTF_8).equals(name)) {
      throw new IllegalArgumentException(
          "a name is 1 to "
              + VertexNames.MAX_NAME_BYTES
              + " bytes of Unicode text with no zero, unlike "
              + Quoting.of(name));
    }
  }

  private void addPair(int kind, int source, int target) {
    words.add(kind);
    words.add((long) source << 32 | target);
  }

  private void addName(String name) {
    ByteBuffer bytes = ByteBuffer.allocate((2 * name.length() + 7) & -8);
    bytes.asCharBuffer().put(name);
    words.add(name.length());
    while (bytes.hasRemaining()) {
      words.add(bytes.getLong());
    }
  }

  static Requests parse(List<long[]> logs) {
    Requests requests =
        new Requests(
            new ArrayList<>(),
            new IntArrayList(),
            new TreeSet<>(),
            new ArrayList<>(),
            new ArrayList<>());
    for (long[] log : logs) {
      for (LongBuffer in = LongBuffer.wrap(log); in.hasRemaining(); ) {
        switch ((int) in.get()) {
          case REMOVE_EDGES -> requests.removedEdges().add(edge(in.get(), 0));
          case REMOVE_VERTEX -> requests.removedVertices().add((int) in.get());
          case ADD_VERTEX -> requests.names().add(name(in));
          case ADD_EDGE -> requests.edges().add(edge(in.get(), in.get()));
          default -> {
            NamedEdge edge = new NamedEdge(name(in), name(in), Double.longBitsToDouble(in.get()));
            requests.names().addAll(List.of(edge.source(), edge.target()));
            requests.namedEdges().add(edge);
          }
        }
      }
    }
    return requests;
  }

  private static Edge edge(long ends, long weight) {
    return new Edge((int) (ends >>> 32), (int) ends, Double.longBitsToDouble(weight));
  }

  private static String name(LongBuffer in) {
    int length = (int) in.get();
    ByteBuffer bytes = ByteBuffer.allocate((2 * length + 7) & -8);
    while (bytes.hasRemaining()) {
      bytes.putLong(in.get());
    }
    return bytes.flip().asCharBuffer().limit(length).toString();
  }
}
