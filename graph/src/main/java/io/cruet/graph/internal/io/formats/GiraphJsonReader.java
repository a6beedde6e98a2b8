package io.cruet.graph.internal.io.formats;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.text.LineBlock;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.io.text.NameDecoder;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.io.IOException;

/**
 * Reads Giraph's JSON lines: {@code [vertex, value, [[target, weight], ...]]}. Values are ignored.
 */
public final class GiraphJsonReader implements LineReader.BlockParser {
  private final LineSource source;
  private final JsonFactory factory;
  private final EdgeWriter writer;
  private final NameDecoder names;
  private long line;

  private GiraphJsonReader(LineSource source, JsonFactory factory, int thread) {
    this.source = source;
    this.factory = factory;
    this.writer = source.context.writer(thread, true);
    this.names = source.names(writer, "");
  }

  public static void read(Document document, ReadContext context) {
    LineSource source = new LineSource(document, context);
    JsonFactory factory = new JsonFactory();
    source.lines.parseInParallel(
        context.pool(), thread -> new GiraphJsonReader(source, factory, thread));
    source.conclude("Giraph's JSON lines, without the values of its vertices");
  }

  @Override
  public void parse(LineBlock block) {
    while (block.nextLine()) {
      line = block.line();
      String text =
          source.codePageDetector.decode(block.text(), block.lineStart(), block.lineEnd(), line);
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
            line,
            Quoting.of(text) + " is not of the form [vertex, value, [[target, weight], ...]]");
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
