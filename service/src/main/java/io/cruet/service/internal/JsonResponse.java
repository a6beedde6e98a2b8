package io.cruet.service.internal;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.javalin.http.HttpStatus;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** Writes the members of the JSON object that is a response's body. */
interface JsonResponse {
  int MAX_BYTES = 1 << 25;

  void write(JsonGenerator json) throws IOException;

  /** Writes a member that is an array of objects. */
  static void writeAll(JsonGenerator json, String name, List<JsonResponse> objects)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (JsonResponse object : objects) {
      json.writeStartObject();
      object.write(json);
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** Renders the whole body in memory, so that a failure can still change the response's status. */
  default byte[] toBytes(JsonFactory factory) throws IOException {
    ByteArrayOutputStream bytes =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void write(byte[] more, int at, int length) {
            if (count + length > MAX_BYTES) {
              throw new HttpException(
                  HttpStatus.UNPROCESSABLE_CONTENT,
                  "the answer is larger than the limit of "
                      + (MAX_BYTES >> 20)
                      + " MiB; ask for less");
            }
            super.write(more, at, length);
          }
        };
    JsonGenerator json = factory.createGenerator(bytes);
    json.writeStartObject();
    write(json);
    json.writeEndObject();
    json.writeRaw('\n');
    json.close();
    return bytes.toByteArray();
  }
}
