package io.cruet.api.internal;

import io.cruet.api.Codec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one program object has declared, each kind in order. */
public final class Declarations {
  /** A program's way to write and read a class. */
  public record Coding<T>(Class<T> type, Codec.Encoder<T> encoder, Codec.Decoder<T> decoder) {}

  private final List<ParameterSlot<?>> parameters = new ArrayList<>();
  private final List<AggregatorSlot> aggregators = new ArrayList<>();
  private final List<ObjectSlot<?>> objects = new ArrayList<>();
  private final List<FieldSlot> fields = new ArrayList<>();
  private final List<Coding<?>> codings = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

  private @Nullable PrioritySlot priority;
  private boolean closed;

  public void add(ParameterSlot<?> parameter) {
    admit("parameter " + parameter.spec().name());
    parameters.add(parameter);
  }

  public void add(AggregatorSlot aggregator) {
    admit("aggregator " + aggregator.name());
    aggregator.claim();
    aggregators.add(aggregator);
  }

  public void add(ObjectSlot<?> object) {
    admit("aggregator or global " + object.name());
    objects.add(object);
  }

  public void add(FieldSlot field) {
    admit("field " + fields.size());
    field.claim(fields.size());
    fields.add(field);
  }

  public void add(Coding<?> coding) {
    admit("a codec for " + coding.type().getName());
    codings.add(coding);
  }

  public void add(PrioritySlot slot) {
    admit("a priority");
    priority = slot;
  }

  private void admit(String what) {
    if (closed) {
      throw new IllegalStateException(
          what + " is declared too late; call declare() in a field's initializer");
    } else if (!names.add(what)) {
      throw new IllegalStateException(what + " is declared twice");
    }
  }

  void attach(Cursor cursor) {
    closed = true;
    fields.forEach(field -> field.attach(cursor));
  }

  public List<ParameterSlot<?>> parameters() {
    return parameters;
  }

  public List<AggregatorSlot> aggregators() {
    return aggregators;
  }

  public List<ObjectSlot<?>> objects() {
    return objects;
  }

  public List<FieldSlot> fields() {
    return fields;
  }

  public List<Coding<?>> codings() {
    return codings;
  }

  public @Nullable PrioritySlot priority() {
    return priority;
  }
}
