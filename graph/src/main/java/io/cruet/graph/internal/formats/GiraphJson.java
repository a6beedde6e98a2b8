package io.cruet.graph.internal.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.cruet.graph.internal.build.EdgeWriter;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.Quotes;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.text.Block;
import io.cruet.graph.internal.text.Lines;
import io.cruet.graph.internal.text.NameDecoder;
import java.io.IOException;

/** Giraph's JSON lines: {@code [vertex, value, [[target, weight], ...]]}. Values are ignored. */
public final class GiraphJson implements Lines.BlockParser {
  private final Source source;
  private final JsonFactory factory;
  private final EdgeWriter writer;
  private final NameDecoder names;
  private long line;

  private GiraphJson(Source source, JsonFactory factory, int thread) {
    this.source = source;
    this.factory = factory;
    this.writer = source.reading.writer(thread, true);
    this.names = source.names(writer, "");
  }

  public static void read(Document document, Reading reading) {
    Source source = new Source(document, reading);
    JsonFactory factory = new JsonFactory();
    source.lines.parseInParallel(reading.team(), thread -> new GiraphJson(source, factory, thread));
    source.conclude("Giraph's JSON lines, without the values of its vertices");
  }

  @Override
  public void parse(Block block) {
    while (block.nextLine()) {
      line = block.line();
      String text = source.codePage.decode(block.text(), block.lineStart(), block.lineEnd(), line);
      try (JsonParser json = factory.createParser(text)) {
        while (json.nextToken() != null) {
          readVertex(json);
        }
      } catch (StreamConstraintsException e) {
        throw source.document.error(
            line,
            "the JSON is past a limit: " + e.getOriginalMessage().replaceFirst(", from `.*`", ""));
      } catch (IOException e) {
        throw source.document.error(
            line, Quotes.of(text) + " is not of the form [vertex, value, [[target, weight], ...]]");
      }
    }
  }

  private void readVertex(JsonParser json) throws IOException {
    expect(json.currentToken() == JsonToken.START_ARRAY);
    int vertex = nextName(json);
    writer.vertex(vertex);
    expect(json.nextToken() != JsonToken.END_ARRAY);
    json.skipChildren();
    expect(json.nextToken() == JsonToken.START_ARRAY);
    while (json.nextToken() == JsonToken.START_ARRAY) {
      int target = nextName(json);
      if (json.nextToken() == JsonToken.END_ARRAY) {
        writer.edge(vertex, target);
      } else {
        writer.edge(vertex, target, source.weights.parse(json.getText(), line));
        expect(json.nextToken() == JsonToken.END_ARRAY);
      }
    }
    expect(json.currentToken() == JsonToken.END_ARRAY && json.nextToken() == JsonToken.END_ARRAY);
  }

  private int nextName(JsonParser json) throws IOException {
    JsonToken token = json.nextToken();
    expect(token == JsonToken.VALUE_NUMBER_INT || token == JsonToken.VALUE_STRING);
    return names.key(json.getText(), line);
  }

  private static void expect(boolean met) throws IOException {
    if (!met) {
      throw new IOException("unexpected token");
    }
  }
}
