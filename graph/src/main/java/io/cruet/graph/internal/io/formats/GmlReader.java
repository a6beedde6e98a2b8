package io.cruet.graph.internal.io.formats;

import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.formats.GmlTokenizer.Kind;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads GML, which is nested lists of keys and values. A graph is undirected unless it says {@code
 * directed 1}.
 */
public final class GmlReader {
  static final int MAX_DEPTH = 200;

  private static final Pattern KEY = Pattern.compile("[A-Za-z_][\\w.:-]*");

  private final LineSource source;
  private final GmlTokenizer tokens;
  private final NodeLinkCollector graph;

  /** The keys that give a weight, in order of precedence. Newman's files use {@code value}. */
  private final List<String> weightKeys;

  /** Edges that were read before the graph's {@code directed} key, held until that is known. */
  private final List<NodeLinkCollector.Link> early = new ArrayList<>();

  private @Nullable Boolean directed;
  private boolean weighted;

  // The pair that was read last.
  private String key = "";
  private Kind value = Kind.END;

  private GmlReader(LineSource source) {
    this.source = source;
    this.tokens = new GmlTokenizer(source);
    this.graph = new NodeLinkCollector(source);
    this.weightKeys =
        source
            .context
            .options()
            .weight()
            .map(name -> List.of(name.toLowerCase(Locale.ROOT)))
            .orElse(List.of("weight", "value"));
  }

  public static void read(Document document, ReadContext context) {
    new GmlReader(new LineSource(document, context)).read();
  }

  private void read() {
    boolean found = false;
    while (nextPair(Kind.END)) {
      if (!key.equals("graph") || value != Kind.OPEN) {
        skipValue(1);
      } else if (found) {
        throw error("a second graph starts here; put each in a file of its own");
      } else {
        found = true;
        readGraph();
      }
    }
    if (!weighted && source.context.options().weight().isPresent()) {
      throw source.document.error(
          "--weight asks for " + Quoting.of(weightKeys.get(0)) + ", but no edge has that key");
    }
    source.conclude("GML, with vertices named by " + (graph.usesLabels() ? "label" : "id"));
  }

  private void readGraph() {
    while (nextPair(Kind.CLOSE)) {
      if (key.equals("node") && value == Kind.OPEN) {
        readNode();
      } else if (key.equals("edge") && value == Kind.OPEN) {
        readEdge();
      } else if (key.equals("directed")) {
        directed = flag();
      } else {
        skipValue(2);
      }
    }
    boolean oneWay = directed != null && directed;
    source.context.writer(0, oneWay); // This records the direction even if there are no edges.
    early.forEach(
        link ->
            graph.link(
                new NodeLinkCollector.Link(
                    link.source(), link.target(), link.weight(), oneWay, link.line())));
    graph.finish();
  }

  private void readNode() {
    long line = tokens.line();
    String id = "";
    String label = "";
    while (nextPair(Kind.CLOSE)) {
      if (key.equals("id") && value != Kind.OPEN) {
        id = tokens.name();
      } else if (graph.usesLabels()
          && value != Kind.OPEN
          && (key.equals("label") || (key.equals("name") && label.isEmpty()))) {
        label = tokens.name();
      } else {
        skipValue(3);
      }
    }
    if (id.isEmpty()) {
      throw source.document.error(line, "the node has no id");
    }
    graph.node(id, label, line);
  }

  private void readEdge() {
    long line = tokens.line();
    String[] ends = {"", ""};
    String[] weights = new String[weightKeys.size()];
    Boolean oneWay = directed;
    while (nextPair(Kind.CLOSE)) {
      if (value == Kind.OPEN) {
        skipValue(3);
      } else if (key.equals("source") || key.equals("target")) {
        ends[key.equals("source") ? 0 : 1] = tokens.name();
      } else if (key.equals("directed")) {
        oneWay = flag();
      } else if (weightKeys.contains(key)
          && (value == Kind.WORD || key.equals(weightKeys.get(0)))) {
        weights[weightKeys.indexOf(key)] = tokens.word();
      }
    }
    if (ends[0].isEmpty() || ends[1].isEmpty()) {
      throw source.document.error(
          line, "the edge has no " + (ends[0].isEmpty() ? "source" : "target"));
    }
    OptionalDouble weight =
        Stream.of(weights)
            .filter(Objects::nonNull)
            .mapToDouble(text -> source.weights.parse(text, line))
            .findFirst();
    weighted |= weight.isPresent();
    if (oneWay == null) {
      early.add(new NodeLinkCollector.Link(ends[0], ends[1], weight, true, line));
    } else {
      graph.link(new NodeLinkCollector.Link(ends[0], ends[1], weight, oneWay, line));
    }
  }

  private boolean flag() {
    if (!tokens.word().matches("[01]")) {
      throw error("'directed' is 0 or 1, not " + Quoting.of(tokens.word()));
    }
    return tokens.word().equals("1");
  }

  /** Moves to the next key and the start of its value, or returns false at the list's end. */
  private boolean nextPair(Kind end) {
    Kind kind = tokens.next();
    if (kind == end) {
      return false;
    }
    key = tokens.word().toLowerCase(Locale.ROOT);
    if (kind != Kind.END && (kind != Kind.WORD || !KEY.matcher(key).matches())) {
      throw error("a key is due, not " + Quoting.of(tokens.word()));
    }
    value = tokens.next();
    if (value == Kind.END) {
      throw error("the file ends inside a list; it may be cut off");
    } else if (value == Kind.CLOSE) {
      throw error("the key " + Quoting.of(key) + " has no value");
    }
    return true;
  }

  private void skipValue(int depth) {
    if (value == Kind.OPEN && depth > MAX_DEPTH) {
      throw error("lists are nested deeper than the limit of " + MAX_DEPTH);
    } else if (value == Kind.OPEN) {
      while (nextPair(Kind.CLOSE)) {
        skipValue(depth + 1);
      }
    }
  }

  private BadInputException error(String problem) {
    return source.document.error(tokens.line(), problem);
  }
}
