package io.cruet.graph.internal.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.Document;
import java.io.IOException;

/** A name as a JSON string, which is how Cruet puts one on a single line of a comment. */
public final class JsonString {
  private static final JsonFactory JSON = new JsonFactory();

  private JsonString() {}

  public static StringBuilder append(StringBuilder text, String name) {
    JsonStringEncoder.getInstance().quoteAsString(name, text.append('"'));
    return text.append('"');
  }

  public static String parse(byte[] text, int from, int to, Document document, long line) {
    String quoted = new String(text, from, to - from, UTF_8);
    try (JsonParser json = JSON.createParser(quoted)) {
      if (json.nextToken() != JsonToken.VALUE_STRING) {
        throw new IOException("not a string");
      }
      return json.getText();
    } catch (IOException e) {
      throw document.error(line, Quoting.of(quoted) + " is not a name in quotes");
    }
  }
}
