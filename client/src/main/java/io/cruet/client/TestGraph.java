package io.cruet.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.client.internal.session.LoadedGraph;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.text.JsonString;
import java.io.ByteArrayInputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A graph written inline, for testing a vertex program with any test framework. Each line is a
 * vertex alone, or a source, a target and perhaps a weight, with spaces between. A slash between
 * spaces also ends a line.
 *
 * <pre>{@code
 * try (TestGraph graph = TestGraph.directed("a b / b c 2.5 / lone")) {
 *   Map<String, Object> values = graph.values(Job.of(HighestDegree.class));
 *   Computed one = graph.vertex("b", Job.of(HighestDegree.class)).inSuperstep(1).compute(7L);
 * }
 * }</pre>
 */
public final class TestGraph implements AutoCloseable {
  private final EmbeddedSession cruet = new EmbeddedSession(2, Job.ACCESS);
  private final LoadedGraph graph;

  private TestGraph(String[] lines, boolean directed) {
    StringBuilder json = new StringBuilder();
    Stream.of(lines)
        .flatMap(text -> Stream.of(text.split("\\R| / ", -1)))
        .filter(line -> !line.isBlank())
        .forEach(line -> appendLine(json, line));
    ReadOptions options = ReadOptions.defaults().withFormat("giraph").withUndirected(!directed);
    try {
      this.graph =
          (LoadedGraph)
              cruet.load(
                  new ByteArrayInputStream(json.toString().getBytes(UTF_8)),
                  "the test graph",
                  options);
    } catch (RuntimeException e) {
      cruet.close();
      throw e;
    }
  }

  /**
   * Converts a line to Giraph's JSON format, which can express all of these lines and needs no
   * format detection.
   */
  private static void appendLine(StringBuilder json, String line) {
    String[] words = line.strip().split("\\s+", -1);
    if (words.length > 3) {
      throw new BadInputException(
          Quoting.of(line) + " has more than a source, a target and a weight");
    }
    JsonString.append(json.append('['), words[0]).append(",0,[");
    for (int i = 1; i < words.length; i++) {
      JsonString.append(json.append(i == 1 ? '[' : ','), words[i]);
    }
    json.append(words.length > 1 ? "]]]\n" : "]]\n");
  }

  public static TestGraph directed(String... lines) {
    return new TestGraph(lines, true);
  }

  public static TestGraph undirected(String... lines) {
    return new TestGraph(lines, false);
  }

  /** Runs a whole job. The result is valid until this graph is closed. */
  public Result run(Job job) {
    return cruet.run(job, graph);
  }

  /**
   * Runs a whole job, and returns a map from vertex name to the first column's value, in name
   * order.
   */
  public Map<String, @Nullable Object> values(Job job) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    try (Result result = run(job)) {
      result.forEach(row -> values.put(row.name(), row.value()));
    }
    return values;
  }

  /**
   * Returns a vertex with a program object of its own, on which {@code initialize()} has been
   * called.
   */
  public TestVertex vertex(String name, Job job) {
    return new TestVertex(graph.stored(), name, job.spec());
  }

  @Override
  public void close() {
    cruet.close();
  }
}
