package io.cruet.cli.internal.graph;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.cli.internal.console.CacheOption;
import io.cruet.cli.internal.console.JsonOutput;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.client.Cruet;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Queries;
import io.cruet.graph.Search;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.query.QueryJson;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cruet query}, with a subcommand for each question. */
@Command(
    name = "query",
    description = "Ask a graph a question, reading only what that needs.",
    synopsisSubcommandLabel = "QUESTION",
    commandListHeading = "Questions:%n")
public final class QueryCommand {
  private QueryCommand() {}

  public static CommandLine create(Terminal terminal) {
    return new CommandLine(new QueryCommand())
        .addSubcommand(new ShortestPath(terminal))
        .addSubcommand(new Breadth(terminal))
        .addSubcommand(new Depth(terminal))
        .addSubcommand(new Around(terminal))
        .addSubcommand(new One(terminal))
        .addSubcommand(new Top(terminal));
  }

  /** A query's answer, in forms for JSON and for a table. */
  private record Answer(
      JsonOutput.Members json, List<String> headings, Stream<List<Object>> rows) {}

  /** The options and the steps that all queries share. */
  @Command(sortOptions = false, abbreviateSynopsis = true)
  abstract static class Query implements Subcommand {
    @Parameters(
        index = "0",
        paramLabel = "GRAPH",
        description = "A file, - for standard input, or the name of an imported graph.")
    String graph = "";

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @Option(
        names = "--timeout",
        paramLabel = "TIME",
        converter = UnitConverters.Time.class,
        description = "Default: 1h.")
    Duration timeout = Search.defaults().timeout();

    @Mixin CacheOption cache = new CacheOption();

    @Mixin GraphOptions graphOptions = new GraphOptions();

    final Terminal terminal;

    Query(Terminal terminal) {
      this.terminal = terminal;
    }

    /**
     * Returns the search with this query's own limits added. They are checked before the graph is
     * read.
     */
    Search bounded(Search search) {
      return search;
    }

    abstract Answer ask(Queries queries, Search search);

    @Override
    public void run() throws IOException {
      Search search = bounded(Search.defaults().withTimeout(timeout));
      CacheOptions options = cache.options();
      try (Cruet cruet = graphOptions.start(terminal)) {
        Answer answer =
            ask(graphOptions.open(cruet, graph, terminal).explore(options).queries(), search);
        terminal.clearProgress();
        if (json) {
          JsonOutput.writeObject(terminal.out(), answer.json());
        } else {
          print(answer);
        }
      }
    }

    private void print(Answer answer) throws IOException {
      StringBuilder text = new StringBuilder(String.join("\t", answer.headings()));
      answer
          .rows()
          .forEach(
              row -> {
                for (int i = 0; i < row.size(); i++) {
                  CellFormatter.appendField(
                      text.append(i == 0 ? '\n' : '\t'), CellFormatter.show(row.get(i)), '\t');
                }
              });
      if (terminal.outIsTerminal()) {
        terminal.print(text.toString());
      } else {
        terminal.out().write(text.append('\n').toString().getBytes(UTF_8));
      }
    }
  }

  @Command(name = "path", description = "A shortest path, by Dijkstra's method from both ends.")
  static final class ShortestPath extends Query {
    @Option(names = "--from", required = true, paramLabel = "NAME")
    String from = "";

    @Option(names = "--to", required = true, paramLabel = "NAME")
    String to = "";

    @Option(names = "--max-distance", paramLabel = "X", description = "Look for no longer path.")
    double most = Double.POSITIVE_INFINITY;

    ShortestPath(Terminal terminal) {
      super(terminal);
    }

    @Override
    Search bounded(Search search) {
      return search.withMaxDistance(most);
    }

    @Override
    Answer ask(Queries queries, Search search) {
      Optional<Queries.Route> route = queries.path(from, to, search);
      if (route.isEmpty() && !json) {
        terminal.warn("there is no such path");
      }
      return new Answer(
          members -> QueryJson.path(members, route),
          List.of("distance", "path"),
          route.stream()
              .map(
                  found ->
                      Stream.<Object>concat(Stream.of(found.distance()), found.vertices().stream())
                          .toList()));
    }
  }

  /** The base class of the queries that traverse the graph from a vertex. */
  abstract static class Walk extends Query {
    @Option(names = "--from", required = true, paramLabel = "NAME")
    String from = "";

    @Option(names = "--limit", paramLabel = "N", description = "Stop after N vertices.")
    int limit = Integer.MAX_VALUE;

    @Option(
        names = "--direction",
        paramLabel = "WAY",
        description = "out, in or both. Default: out.")
    Search.Direction way = Search.Direction.OUT;

    Walk(Terminal terminal) {
      super(terminal);
    }

    @Override
    Search bounded(Search search) {
      return search.withLimit(limit).withDirection(way);
    }

    Answer of(Queries.Visits visits) {
      if (visits.truncated() && !json) {
        terminal.warn("there are more than the limit of " + limit);
      }
      return new Answer(
          members -> QueryJson.visits(members, visits),
          List.of("vertex", "depth", "parent"),
          visits.vertices().stream()
              .map(
                  visit ->
                      List.of(
                          visit.vertex(), visit.depth(), Objects.toString(visit.parent(), ""))));
    }
  }

  @Command(name = "bfs", description = "The vertices in breadth-first order.")
  static class Breadth extends Walk {
    @Option(names = "--depth", paramLabel = "N", description = "Go at most N hops.")
    int depth = Integer.MAX_VALUE;

    Breadth(Terminal terminal) {
      super(terminal);
    }

    @Override
    Answer ask(Queries queries, Search search) {
      return of(queries.breadthFirst(from, search.withMaxDepth(depth)));
    }
  }

  @Command(name = "dfs", description = "The vertices in depth-first order.")
  static final class Depth extends Breadth {
    Depth(Terminal terminal) {
      super(terminal);
    }

    @Override
    Answer ask(Queries queries, Search search) {
      return of(queries.depthFirst(from, search.withMaxDepth(depth)));
    }
  }

  @Command(name = "neighbors", description = "The other vertices within some hops.")
  static final class Around extends Walk {
    @Option(names = "--hops", paramLabel = "N", description = "Default: 1.")
    int hops = 1;

    Around(Terminal terminal) {
      super(terminal);
    }

    @Override
    Answer ask(Queries queries, Search search) {
      return of(queries.neighbors(from, hops, search));
    }
  }

  @Command(name = "vertex", description = "One vertex, with its degrees and its properties.")
  static final class One extends Query {
    @Option(names = "--name", required = true, paramLabel = "NAME")
    String name = "";

    One(Terminal terminal) {
      super(terminal);
    }

    @Override
    Answer ask(Queries queries, Search search) {
      Queries.Profile found = queries.vertex(name);
      return new Answer(
          members -> QueryJson.profile(members, found),
          List.of("field", "value"),
          Stream.concat(
              Stream.of(
                  List.of("vertex", name),
                  List.of("outDegree", found.outDegree()),
                  List.of("inDegree", found.inDegree())),
              found.properties().entrySet().stream()
                  .map(entry -> List.of(entry.getKey(), entry.getValue()))));
    }
  }

  @Command(name = "top", description = "The vertices with the highest numbers in a property.")
  static final class Top extends Query {
    @Option(names = "--property", required = true, paramLabel = "NAME")
    String property = "";

    @Option(
        names = {"-k", "--k"},
        paramLabel = "N",
        description = "How many. Default: 10.")
    int count = 10;

    Top(Terminal terminal) {
      super(terminal);
    }

    @Override
    Answer ask(Queries queries, Search search) {
      List<Queries.Ranked> top = queries.top(property, count, search);
      return new Answer(
          members -> QueryJson.top(members, top),
          List.of("vertex", "value"),
          top.stream().map(one -> List.of(one.vertex(), one.value())));
    }
  }
}
