package io.cruet.graph.internal.io.formats;

import static java.util.Objects.requireNonNull;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.exc.WstxLazyException;
import com.ctc.wstx.stax.WstxInputFactory;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineReader;
import java.io.CharConversionException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads GraphML, streamed through Woodstox. Nested graphs are flattened. No DTD or entity is ever
 * loaded.
 */
public final class GraphMlReader {
  static final int MAX_DEPTH = 200;

  private final LineSource source;
  private final XMLStreamReader xml;
  private final NodeLinkCollector graph;
  private final String weightName;

  /** NetworkX writes a key for each type that an attribute has. */
  private final Set<String> weightKeys = new HashSet<>();

  private final Set<String> labelKeys = new HashSet<>();
  private final Set<String> otherNumbers = new TreeSet<>();
  private OptionalDouble defaultWeight = OptionalDouble.empty();

  private GraphMlReader(LineSource source, XMLStreamReader xml) {
    this.source = source;
    this.xml = xml;
    this.graph = new NodeLinkCollector(source);
    this.weightName = source.context.options().weight().orElse("weight");
  }

  public static void read(Document document, ReadContext context) {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, MAX_DEPTH);
    factory.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, LineReader.MAX_LINE_BYTES);
    factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTE_SIZE, LineReader.MAX_LINE_BYTES / 16);
    int start = 0;
    while (start < document.head().length && Character.isWhitespace(document.head()[start])) {
      start++;
    }
    XMLStreamReader xml = null;
    try {
      InputStream bytes = document.stream(document.textStartsWith(start, "<?xml") ? start : 0);
      xml =
          document.isKnownUtf8()
              ? factory.createXMLStreamReader(bytes, "UTF-8")
              : factory.createXMLStreamReader(bytes);
      new GraphMlReader(new LineSource(document, context), xml).readRoot();
    } catch (XMLStreamException e) {
      throw explain(document, xml, e);
    } catch (WstxLazyException e) {
      throw explain(document, xml, (XMLStreamException) requireNonNull(e.getCause()));
    }
  }

  private static BadInputException explain(
      Document document, @Nullable XMLStreamReader xml, XMLStreamException e) {
    Location place = e.getLocation() != null || xml == null ? e.getLocation() : xml.getLocation();
    String reason = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
    String remedy =
        reason.contains("EOF") || reason.contains("end of input")
            ? "; it may be cut off"
            : e.getCause() instanceof CharConversionException
                ? "; name the file's encoding with --encoding"
                : "";
    return document.error(
        place == null ? 1 : Math.max(1, place.getLineNumber()),
        "the XML cannot be read: " + reason.substring(0, Math.min(200, reason.length())) + remedy);
  }

  private void readRoot() throws XMLStreamException {
    if (!nextChild() || !xml.getLocalName().equals("graphml")) {
      throw error(
          "the XML starts with <"
              + xml.getLocalName()
              + ">, not <graphml>; export the graph as GraphML or CSV");
    }
    boolean found = false;
    while (nextChild()) {
      if (xml.getLocalName().equals("key")) {
        readKey();
      } else if (!xml.getLocalName().equals("graph")) {
        skip();
      } else if (found) {
        throw error("a second graph starts here; put each in a file of its own");
      } else {
        found = true;
        checkWeights();
        readGraph();
      }
    }
    while (xml.hasNext()) {
      xml.next();
    }
    graph.finish();
    source.conclude("GraphML, with vertices named by " + (graph.usesLabels() ? "label" : "id"));
  }

  private void readKey() throws XMLStreamException {
    String id = required("id");
    String name = attribute("attr.name", id);
    String scope = attribute("for", "all");
    boolean ofEdges = scope.equals("edge") || scope.equals("all");
    boolean weight = ofEdges && name.equalsIgnoreCase(weightName);
    if (weight) {
      weightKeys.add(id);
    } else if (ofEdges && attribute("attr.type", "").matches("int|long|float|double")) {
      otherNumbers.add(name);
    } else if (!scope.equals("edge") && name.matches("(?i)label|name")) {
      labelKeys.add(id);
    }
    while (nextChild()) {
      if (weight && xml.getLocalName().equals("default")) {
        defaultWeight = weight();
      } else {
        skip();
      }
    }
  }

  private void checkWeights() {
    if (weightKeys.isEmpty() && source.context.options().weight().isPresent()) {
      throw error(
          "--weight asks for "
              + Quoting.of(weightName)
              + ", but no key of edges has that name"
              + (otherNumbers.isEmpty()
                  ? ""
                  : "; those with numbers are " + String.join(", ", otherNumbers)));
    } else if (weightKeys.isEmpty() && !otherNumbers.isEmpty()) {
      source
          .context
          .diagnostics()
          .warn(
              "weight",
              source.document,
              line(),
              "edges have no weight, but have "
                  + Quoting.of(String.join(", ", otherNumbers))
                  + "; to weigh them by one, use --weight NAME");
    }
  }

  private void readGraph() throws XMLStreamException {
    boolean directed = choice("edgedefault", "directed", "undirected", true);
    source.context.writer(0, directed); // Records the direction even if there are no edges.
    while (nextChild()) {
      switch (xml.getLocalName()) {
        case "node" -> readNode();
        case "edge" -> readEdge(directed);
        case "hyperedge" ->
            throw error("a hyperedge joins more than two vertices, which a graph cannot hold");
        default -> skip();
      }
    }
  }

  private void readNode() throws XMLStreamException {
    long line = line();
    String id = required("id");
    String label = "";
    while (nextChild()) {
      if (xml.getLocalName().equals("graph")) {
        readGraph();
      } else if (graph.usesLabels() && label.isEmpty() && isData(labelKeys)) {
        label = xml.getElementText().strip();
      } else {
        skip();
      }
    }
    graph.node(id, label, line);
  }

  private void readEdge(boolean byDefault) throws XMLStreamException {
    long line = line();
    String from = required("source");
    String to = required("target");
    boolean directed = choice("directed", "true|1", "false|0", byDefault);
    OptionalDouble weight = defaultWeight;
    while (nextChild()) {
      if (xml.getLocalName().equals("graph")) {
        readGraph();
      } else if (isData(weightKeys)) {
        weight = weight();
      } else {
        skip();
      }
    }
    graph.link(new NodeLinkCollector.Link(from, to, weight, directed, line));
  }

  private boolean isData(Set<String> keys) {
    return xml.getLocalName().equals("data") && keys.contains(attribute("key", ""));
  }

  private OptionalDouble weight() throws XMLStreamException {
    long line = line();
    return OptionalDouble.of(source.weights.parse(xml.getElementText().strip(), line));
  }

  private boolean choice(String name, String yes, String no, boolean byDefault) {
    String value = attribute(name, "").toLowerCase(Locale.ROOT);
    if (!value.isEmpty() && !value.matches(yes + "|" + no)) {
      throw error(name + " cannot be " + Quoting.of(value));
    }
    return value.isEmpty() ? byDefault : value.matches(yes);
  }

  private String attribute(String name, String fallback) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), fallback);
  }

  private String required(String name) {
    String value = attribute(name, "");
    if (value.isEmpty()) {
      throw error("<" + xml.getLocalName() + "> has no " + name);
    }
    return value;
  }

  /** Moves to the current element's next child, or to its end. */
  private boolean nextChild() throws XMLStreamException {
    int event = xml.next();
    while (event != XMLStreamConstants.START_ELEMENT && event != XMLStreamConstants.END_ELEMENT) {
      event = xml.next();
    }
    return event == XMLStreamConstants.START_ELEMENT;
  }

  private void skip() throws XMLStreamException {
    while (nextChild()) {
      skip();
    }
  }

  private long line() {
    return xml.getLocation().getLineNumber();
  }

  private BadInputException error(String problem) {
    return source.document.error(line(), problem);
  }
}
