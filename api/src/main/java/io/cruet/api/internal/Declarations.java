package io.cruet.api.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The parameters and aggregators that one program object has declared, in order. */
public final class Declarations {
  private final List<ParameterSlot<?>> parameters = new ArrayList<>();
  private final List<AggregatorSlot> aggregators = new ArrayList<>();
  private final Set<String> names = new HashSet<>();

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

  private void admit(String what) {
    if (closed) {
      throw new IllegalStateException(
          what + " is declared too late; call declare() in a field's initializer");
    } else if (!names.add(what)) {
      throw new IllegalStateException(what + " is declared twice");
    }
  }

  void close() {
    closed = true;
  }

  public List<ParameterSlot<?>> parameters() {
    return parameters;
  }

  public List<AggregatorSlot> aggregators() {
    return aggregators;
  }
}
