package io.cruet.service.internal;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.cruet.client.Job;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Parses the JSON body of a request to run a job. The body names a registered program, and cannot
 * contain code.
 */
final class JobRequestParser {
  static final int MAX_BYTES = 1 << 16;

  private static final List<String> MEMBERS =
      List.of("program", "graph", "source", "iterations", "parameters", "save", "timeout");
  private static final int MAX_NESTING = 8;

  private final JsonNode body;

  JobRequestParser(Context context) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(
                StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
            .build();
    try {
      byte[] bytes =
          context.req().getContentLengthLong() > MAX_BYTES
              ? null
              : context.bodyInputStream().readNBytes(MAX_BYTES + 1);
      if (bytes == null || bytes.length > MAX_BYTES) {
        throw new HttpException(
            HttpStatus.CONTENT_TOO_LARGE,
            "the body is larger than the limit of " + MAX_BYTES + " bytes");
      }
      this.body =
          new ObjectMapper(factory)
              .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
              .readTree(bytes);
    } catch (JacksonException e) {
      throw new BadInputException(
          "the body is not JSON: "
              + e.getOriginalMessage()
              + (e.getLocation() == null
                  ? ""
                  : ", at line "
                      + e.getLocation().getLineNr()
                      + " and column "
                      + e.getLocation().getColumnNr()),
          e);
    } catch (IOException e) {
      throw new BadInputException("the body cannot be read: " + e.getMessage(), e);
    }
    body.fieldNames()
        .forEachRemaining(
            name -> {
              if (!MEMBERS.contains(name)) {
                throw new BadInputException(
                    "a job has no member "
                        + Quoting.of(name)
                        + "; it takes "
                        + String.join(", ", MEMBERS));
              }
            });
  }

  String graph() {
    return text("graph", body.path("graph"));
  }

  Job job(ProgramRegistry programs) {
    Job job = Job.of(programs.named(text("program", body.path("program"))));
    if (body.hasNonNull("parameters") && !body.get("parameters").isObject()) {
      throw new BadInputException("parameters must be an object");
    }
    for (Map.Entry<String, JsonNode> parameter : body.path("parameters").properties()) {
      job = job.withParameter(parameter.getKey(), text(parameter.getKey(), parameter.getValue()));
    }
    if (body.hasNonNull("source")) {
      job = job.withSource(text("source", body.get("source")));
    }
    if (body.hasNonNull("save")) {
      job = job.withResultSavedAs(text("save", body.get("save")));
    }
    if (body.hasNonNull("iterations")) {
      job = job.withIterations(whole("iterations"));
    }
    return body.hasNonNull("timeout") ? job.withTimeout(Duration.ofSeconds(whole("timeout"))) : job;
  }

  private int whole(String name) {
    if (!body.get(name).isInt()) {
      throw new BadInputException(name + " must be a whole number");
    }
    return body.get(name).asInt();
  }

  private static String text(String name, JsonNode value) {
    if (!value.isValueNode() || value.isNull()) {
      throw new BadInputException(
          "the body must be an object in which "
              + Quoting.of(name)
              + " is a string, a number or a boolean");
    }
    return value.asText();
  }
}
