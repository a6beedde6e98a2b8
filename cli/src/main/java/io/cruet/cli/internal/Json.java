package io.cruet.cli.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.OutputStream;

/** Writes the small JSON objects that commands give. */
final class Json {
  interface Members {
    void write(JsonGenerator json) throws IOException;
  }

  private Json() {}

  /** Writes one object and a line end, and leaves the stream open. */
  static void writeObject(OutputStream out, Members members) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.writeStartObject();
      members.write(json);
      json.writeEndObject();
      json.writeRaw('\n');
    }
  }
}
