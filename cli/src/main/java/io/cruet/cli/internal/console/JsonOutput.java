package io.cruet.cli.internal.console;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;

/** Writes a command's output as one JSON object. */
public final class JsonOutput {
  /** Writes the members of an object that is already open. */
  public interface Members {
    void write(JsonGenerator json) throws IOException;
  }

  private JsonOutput() {}

  /** Writes one object and a line end, and leaves the stream open. */
  public static void writeObject(OutputStream out, Members members) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.writeStartObject();
      members.write(json);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
