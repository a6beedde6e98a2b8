package io.cruet.graph.internal.query;

import com.fasterxml.jackson.core.JsonGenerator;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.Queries;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Writes query results as JSON, for both the command line and the HTTP service. Each method writes
 * members into an object that the caller has started.
 */
public final class QueryJson {
  private QueryJson() {}

  public static void path(JsonGenerator json, Optional<Queries.Route> route) throws IOException {
    value(json, "distance", route.map(Queries.Route::distance).orElse(null));
    json.writeArrayFieldStart("path");
    for (String vertex : route.map(Queries.Route::vertices).orElse(List.of())) {
      json.writeString(vertex);
    }
    json.writeEndArray();
  }

  public static void visits(JsonGenerator json, Queries.Visits visits) throws IOException {
    json.writeArrayFieldStart("vertices");
    for (Queries.Visit visit : visits.vertices()) {
      json.writeStartObject();
      json.writeStringField("vertex", visit.vertex());
      json.writeNumberField("depth", visit.depth());
      json.writeStringField("parent", visit.parent());
      json.writeEndObject();
    }
    json.writeEndArray();
    json.writeBooleanField("truncated", visits.truncated());
  }

  public static void profile(JsonGenerator json, Queries.Profile profile) throws IOException {
    json.writeStringField("vertex", profile.vertex());
    json.writeNumberField("outDegree", profile.outDegree());
    json.writeNumberField("inDegree", profile.inDegree());
    json.writeObjectFieldStart("properties");
    for (Map.Entry<String, Object> property : profile.properties().entrySet()) {
      value(json, property.getKey(), property.getValue());
    }
    json.writeEndObject();
  }

  public static void top(JsonGenerator json, List<Queries.Ranked> top) throws IOException {
    json.writeArrayFieldStart("top");
    for (Queries.Ranked one : top) {
      json.writeStartObject();
      json.writeStringField("vertex", one.vertex());
      value(json, "value", one.value());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  public static void properties(JsonGenerator json, List<PropertyInfo> properties)
      throws IOException {
    json.writeArrayFieldStart("properties");
    for (PropertyInfo property : properties) {
      json.writeStartObject();
      json.writeStringField("name", property.name());
      json.writeStringField("type", PropertyEncoding.nameOf(property.type()));
      json.writeStringField("on", property.onEdges() ? "edges" : "vertices");
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  /** Writes a finite number as a JSON number, and any other value as a string or null. */
  public static void value(JsonGenerator json, String name, @Nullable Object value)
      throws IOException {
    json.writeFieldName(name);
    if (value instanceof Double number && Double.isFinite(number)) {
      json.writeNumber(number.doubleValue());
    } else if (value instanceof Long number) {
      json.writeNumber(number.longValue());
    } else {
      json.writeString(value == null ? null : CellFormatter.show(value));
    }
  }
}
