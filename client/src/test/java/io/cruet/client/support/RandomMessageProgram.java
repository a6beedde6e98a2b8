package io.cruet.client.support;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A random vertex program as a pure function, so that the engine and a plain sequential Pregel can
 * both run it. A value is a hash of all mail received, which no order of arrival changes.
 */
public record RandomMessageProgram(long seed, boolean combines, boolean usesEdges) {
  static final int SUPERSTEPS = 5;

  /** What a vertex can do. */
  public interface Actions {
    void send(int way, long message);

    void sendTo(long rank, long message);

    void halt(boolean finish);
  }

  public static long mix(long x) {
    long y = (x ^ x >>> 31) * 0x9E3779B97F4A7C15L + 1;
    return y ^ y >>> 29;
  }

  public long alongEdge(long message, double weight) {
    return usesEdges ? message * 3 + (long) (4 * weight) : message;
  }

  /** Returns the new value. Messages are small, so that doubles hold their sums exactly. */
  public long run(
      long rank, long vertices, int superstep, long value, Iterator<Long> mail, Actions actions) {
    Random mood = new Random(mix(seed + superstep));
    Random random = new Random(mix(seed ^ mix(rank * 31 + superstep)));
    long next = mix(value + 1);
    if (random.nextDouble() < (mood.nextBoolean() ? 1 : mood.nextDouble())) {
      while (mail.hasNext()) {
        next += mix(mail.next());
      }
    } else if (random.nextBoolean() && mail.hasNext()) {
      next++;
    }
    double chattiness = List.of(0.01, 0.3, 1.0).get(mood.nextInt(3));
    for (int i = 0; i < 3 && superstep < SUPERSTEPS && random.nextDouble() < chattiness; i++) {
      int way = i == 0 ? mood.nextInt(4) : random.nextInt(4);
      if (way < 3) {
        actions.send(way, next & 0xFFFF);
      } else {
        actions.sendTo(random.nextBoolean() ? 0 : random.nextLong(vertices), next & 0xFFF);
      }
    }
    if (superstep >= SUPERSTEPS || random.nextInt(4) > 0) {
      actions.halt(false);
    } else if (random.nextInt(3) == 0) {
      actions.halt(true);
    }
    return next & 0xFFFF_FFFF_FFFFL;
  }

  private static Map<String, List<RandomGraph.Edge>> edgesBy(
      RandomGraph graph, Function<RandomGraph.Edge, String> end) {
    return graph.arcs().stream().collect(Collectors.groupingBy(end));
  }

  private Iterator<Long> combined(List<Long> inbox) {
    return (combines ? inbox.stream().reduce(Long::sum).stream() : inbox.stream()).iterator();
  }

  private void along(
      List<RandomGraph.Edge> edges,
      Function<RandomGraph.Edge, String> end,
      long message,
      BiConsumer<String, Long> post) {
    if (edges != null) {
      edges.forEach(edge -> post.accept(end.apply(edge), alongEdge(message, edge.weight())));
    }
  }

  /** Runs it as the textbook says, and returns the values by name. */
  public Map<String, Long> runSequentially(RandomGraph graph) {
    List<String> names = graph.names();
    var out = edgesBy(graph, RandomGraph.Edge::source);
    var in = edgesBy(graph, RandomGraph.Edge::target);
    Map<String, Long> values = new HashMap<>();
    Set<String> awake = new HashSet<>(names);
    Map<String, List<Long>> mail = new HashMap<>();
    Map<String, Boolean> finished = new HashMap<>();
    for (int superstep = 0; !awake.isEmpty() || !mail.isEmpty(); superstep++) {
      Map<String, List<Long>> sent = new HashMap<>();
      BiConsumer<String, Long> post =
          (to, message) -> sent.computeIfAbsent(to, key -> new ArrayList<>()).add(message);
      for (int rank = 0; rank < names.size(); rank++) {
        String name = names.get(rank);
        List<Long> inbox = mail.getOrDefault(name, List.of());
        if (finished.getOrDefault(name, false) || (inbox.isEmpty() && !awake.contains(name))) {
          continue;
        }
        awake.add(name);

        values.put(
            name,
            run(
                rank,
                names.size(),
                superstep,
                values.getOrDefault(name, 0L),
                combined(inbox),
                new Actions() {
                  @Override
                  public void send(int way, long message) {
                    List<RandomGraph.Edge> ahead = way != 1 ? out.get(name) : null;
                    List<RandomGraph.Edge> behind =
                        way == 1 || (way == 2 && graph.directed()) ? in.get(name) : null;
                    along(ahead, RandomGraph.Edge::target, message, post);
                    along(behind, RandomGraph.Edge::source, message, post);
                  }

                  @Override
                  public void sendTo(long target, long message) {
                    post.accept(names.get((int) target), message);
                  }

                  @Override
                  public void halt(boolean finish) {
                    awake.remove(name);
                    finished.put(name, finish);
                  }
                }));
      }
      mail = sent;
    }
    return values;
  }
}
