package io.cruet.graph;

import io.cruet.graph.internal.Format;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Options for reading a graph's file, for whatever cannot be detected from its content. Each {@code
 * with} method returns a changed copy.
 */
public final class ReadOptions {
  private static final ReadOptions DEFAULTS = new ReadOptions();

  // Written only while copy() is making the object.
  private boolean undirected;
  private boolean simplify;
  private boolean bipartite;
  private boolean oneJob;
  private List<String> columns = List.of();
  private @Nullable Boolean header;
  private @Nullable String comments;
  private @Nullable Character decimal;
  private @Nullable Charset encoding;
  private @Nullable String format;
  private @Nullable String member;
  private @Nullable Path vertices;
  private @Nullable Path properties;
  private @Nullable Boolean labels;
  private @Nullable String weight;

  private ReadOptions() {}

  public static ReadOptions defaults() {
    return DEFAULTS;
  }

  /** Makes each edge go both ways. */
  public ReadOptions withUndirected(boolean undirected) {
    return copy(options -> options.undirected = undirected);
  }

  /** Drops self-loops, and keeps only the lightest of duplicate edges. */
  public ReadOptions withSimplify(boolean simplify) {
    return copy(options -> options.simplify = simplify);
  }

  /**
   * Treats sources and targets as different vertices even where their names are equal. Each name is
   * prefixed with its column's heading (or else {@code left} or {@code right}) and a colon.
   */
  public ReadOptions withBipartite(boolean bipartite) {
    return copy(options -> options.bipartite = bipartite);
  }

  /** Picks the source, target and, if given, weight columns, by heading or by number from 1. */
  public ReadOptions withColumns(String... columns) {
    if (columns.length != 2 && columns.length != 3) {
      throw new BadInputException(
          "--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT, not '"
              + String.join(",", columns)
              + "'");
    }
    return copy(options -> options.columns = List.of(columns));
  }

  /** Says whether the first row of a table holds headings. */
  public ReadOptions withHeader(boolean header) {
    return copy(options -> options.header = header);
  }

  /** Gives the characters that start a comment line in a table; an empty string means none. */
  public ReadOptions withComments(String characters) {
    return copy(options -> options.comments = characters);
  }

  /** Gives the decimal mark of weights, a point or a comma. The other may then group thousands. */
  public ReadOptions withDecimal(char mark) {
    if (mark != '.' && mark != ',') {
      throw new BadInputException("--decimal takes '.' or ',', not '" + mark + "'");
    }
    return copy(options -> options.decimal = mark);
  }

  /** Gives the encoding of a text file. A byte-order mark overrides it. */
  public ReadOptions withEncoding(Charset encoding) {
    return copy(options -> options.encoding = encoding);
  }

  /** Names the format, such as {@code adjacency}, where its content does not show it. */
  public ReadOptions withFormat(String name) {
    String known = Format.named(name).toString();
    return copy(options -> options.format = known);
  }

  /**
   * Picks a file in an archive or a folder, by its path there or by the last parts of that path.
   */
  public ReadOptions withMember(String name) {
    return copy(options -> options.member = name);
  }

  /**
   * Adds the vertices that a file lists, one to a line or in a table, so that those with no edges
   * are kept.
   */
  public ReadOptions withVertices(Path file) {
    return copy(options -> options.vertices = file);
  }

  /** Attaches a table of vertex properties, whose headings name them. */
  public ReadOptions withProperties(Path file) {
    return copy(options -> options.properties = file);
  }

  /**
   * Says whether vertices are named by label, as is the default in Pajek, or by id, as in GraphML
   * and GML.
   */
  public ReadOptions withLabels(boolean labels) {
    return copy(options -> options.labels = labels);
  }

  /** Names the attribute that holds the weights in GraphML or GML. */
  public ReadOptions withWeight(String attribute) {
    return copy(options -> options.weight = attribute);
  }

  /**
   * Says that an embedded session will run only one job on the graph, so that a data structure is
   * built only if that job gains more than it costs. The edges stay unsorted until the job needs
   * otherwise. All other operations still work.
   */
  public ReadOptions withOneJob(boolean oneJob) {
    return copy(options -> options.oneJob = oneJob);
  }

  public boolean oneJob() {
    return oneJob;
  }

  public boolean undirected() {
    return undirected;
  }

  public boolean simplify() {
    return simplify;
  }

  public boolean bipartite() {
    return bipartite;
  }

  /** Returns the chosen columns, or an empty list if the reader chooses. */
  public List<String> columns() {
    return columns;
  }

  public Optional<Boolean> header() {
    return Optional.ofNullable(header);
  }

  public Optional<String> comments() {
    return Optional.ofNullable(comments);
  }

  public Optional<Character> decimal() {
    return Optional.ofNullable(decimal);
  }

  public Optional<Charset> encoding() {
    return Optional.ofNullable(encoding);
  }

  public Optional<String> format() {
    return Optional.ofNullable(format);
  }

  public Optional<String> member() {
    return Optional.ofNullable(member);
  }

  public Optional<Path> vertices() {
    return Optional.ofNullable(vertices);
  }

  public Optional<Path> properties() {
    return Optional.ofNullable(properties);
  }

  public Optional<Boolean> labels() {
    return Optional.ofNullable(labels);
  }

  public Optional<String> weight() {
    return Optional.ofNullable(weight);
  }

  private ReadOptions copy(Consumer<ReadOptions> change) {
    ReadOptions copy = new ReadOptions();
    copy.undirected = undirected;
    copy.simplify = simplify;
    copy.bipartite = bipartite;
    copy.oneJob = oneJob;
    copy.columns = columns;
    copy.header = header;
    copy.comments = comments;
    copy.decimal = decimal;
    copy.encoding = encoding;
    copy.format = format;
    copy.member = member;
    copy.vertices = vertices;
    copy.properties = properties;
    copy.labels = labels;
    copy.weight = weight;
    change.accept(copy);
    return copy;
  }
}
