package io.cruet.cli.internal.graph;

import io.cruet.cli.internal.console.ClusterOption;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.client.Cluster;
import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.AtomicFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that reads a graph. */
public final class GraphOptions {
  private static final long COLLECT_ABOVE_BYTES = 1 << 25;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "edges, adjacency, mtx, dimacs, metis, pajek, graphml, gml, giraph, gemini,"
              + " gemini-weighted or cruet. Default: what the file shows.")
  @Nullable String format;

  @Option(
      names = "--member",
      paramLabel = "NAME",
      description = "The file to read in an archive or a folder.")
  @Nullable String member;

  @Option(
      names = "--vertices",
      paramLabel = "FILE",
      description = "A list of the vertices, so that those with no edges are kept.")
  @Nullable Path vertices;

  @Option(
      names = "--properties",
      paramLabel = "FILE",
      description = "A table of vertex properties, with a row of headings.")
  @Nullable Path properties;

  @Option(names = "--undirected", description = "Make each edge go both ways.")
  public boolean undirected;

  @Option(
      names = "--simplify",
      description = "Drop loops, and all but the lightest of repeated edges.")
  public boolean simplify;

  @Option(
      names = "--bipartite",
      description = "Keep sources and targets apart, even where their names are alike.")
  boolean bipartite;

  @Option(
      names = "--columns",
      paramLabel = "SOURCE,TARGET[,WEIGHT]",
      description = "The columns to read, by heading or by number from 1.")
  @Nullable String columns;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether a table's first row holds headings.")
  @Nullable Boolean header;

  @Option(
      names = "--comments",
      paramLabel = "CHARS",
      description = "What starts a comment line in a table, or 'none'. Default: # and %%.")
  @Nullable String comments;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark of weights: . or ,")
  @Nullable Character decimal;

  @Option(
      names = "--labels",
      negatable = true,
      description = "Whether to name vertices by label and not by id. Default: in Pajek only.")
  @Nullable Boolean labels;

  @Option(
      names = "--weight",
      paramLabel = "NAME",
      description = "The attribute that holds the weights in GraphML or GML.")
  @Nullable String weight;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of the text, such as windows-1250.")
  @Nullable String encoding;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The threads of this process. Default: one for each processor.")
  public @Nullable Integer threads;

  @Mixin public ClusterOption cluster = new ClusterOption();

  /**
   * Whether the graph will serve only one job, so that the loader may skip work that only later
   * jobs would repay.
   */
  public boolean oneJob;

  public Cruet start(Terminal terminal) {
    return cluster.isGiven()
        ? connect(terminal)
        : reporting(threads == null ? Cruet.embedded() : Cruet.embedded(threads), terminal);
  }

  public Cluster connect(Terminal terminal) {
    return reporting(
        threads == null ? Cruet.connect(cluster.path()) : Cruet.connect(cluster.path(), threads),
        terminal);
  }

  private static <C extends Cruet> C reporting(C session, Terminal terminal) {
    session.setProgress(terminal);
    return session;
  }

  /** Opens the imported graph of that name if there is one, and else loads a file. */
  public Graph open(Cruet cruet, String name, Terminal terminal) {
    if (!(cruet instanceof Cluster shared) || !isImported(shared, name)) {
      return load(cruet, name, terminal);
    }
    if (undirected
        || simplify
        || bipartite
        || Stream.of(
                format,
                member,
                vertices,
                properties,
                columns,
                header,
                comments,
                decimal,
                labels,
                weight,
                encoding)
            .anyMatch(Objects::nonNull)) {
      throw new BadInputException(
          "options for reading a file, whether flags or settings, do not apply to the imported"
              + " graph "
              + Quoting.of(name)
              + "; give them to 'cruet import'");
    }
    return shared.graph(name);
  }

  /**
   * Returns whether a {@code GRAPH} argument is to be looked up in the cluster: it names a graph
   * there, or is a bare name that is no local file.
   */
  public static boolean isImported(Cruet cruet, String name) {
    return cruet instanceof Cluster shared
        && !name.equals("-")
        && !name.contains("/")
        && (shared.graphs().contains(name) || !Files.exists(Path.of(name)));
  }

  /** Loads a file, or standard input for a dash, and prints its warnings. */
  public Graph load(Cruet cruet, String file, Terminal terminal) {
    Graph graph =
        file.equals("-")
            ? cruet.load(terminal.in(), "standard input", options())
            : cruet.load(Path.of(file), options());
    graph.warnings().forEach(terminal::warn);
    if (!(cruet instanceof Cluster) && graph.bytes() > COLLECT_ABOVE_BYTES) {
      // Building leaves about twice the graph's size in dead arrays. Collecting them takes a few
      // hundredths of a second, and lets the job reuse their pages instead of adding to the peak.
      System.gc();
    }
    return graph;
  }

  /** Checks that an output file can be written, and is not one of the input files. */
  public void checkOutput(Path file, String graph) {
    AtomicFile.check(file);
    if (AtomicFile.isSame(file, Path.of(graph))
        || Stream.of(vertices, properties)
            .anyMatch(read -> read != null && AtomicFile.isSame(file, read))) {
      throw new BadInputException(
          "writing " + file + " would replace the graph; choose another name");
    }
  }

  private ReadOptions options() {
    ReadOptions options =
        ReadOptions.defaults()
            .withUndirected(undirected)
            .withSimplify(simplify)
            .withBipartite(bipartite)
            .withOneJob(oneJob);
    if (columns != null) {
      options = options.withColumns(columns.strip().split("\\s*,\\s*", -1));
    }
    if (format != null) {
      options = options.withFormat(format);
    }
    if (member != null) {
      options = options.withMember(member);
    }
    if (vertices != null) {
      options = options.withVertices(vertices);
    }
    if (properties != null) {
      options = options.withProperties(properties);
    }
    if (labels != null) {
      options = options.withLabels(labels);
    }
    if (weight != null) {
      options = options.withWeight(weight);
    }
    if (header != null) {
      options = options.withHeader(header);
    }
    if (comments != null) {
      options = options.withComments(comments.equals("none") ? "" : comments);
    }
    if (decimal != null) {
      options = options.withDecimal(decimal);
    }
    return encoding == null ? options : options.withEncoding(charset(encoding));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "there is no encoding '" + name + "'; try UTF-8, UTF-16, windows-1252 or ISO-8859-2", e);
    }
  }
}
