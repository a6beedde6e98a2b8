package io.cruet.client.internal.testkit;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.FieldSlot;
import io.cruet.client.Computed;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.protocol.internal.ProgramInstance;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.compute.GraphWalk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A cursor fixed at one vertex, which records what a program does there instead of carrying it out.
 */
public final class RecordingCursor extends Cursor implements Cursor.Changes {
  private record Outcome(
      @Nullable Object value, boolean halted, Map<String, List<Object>> sent, List<String> requests)
      implements Computed {}

  private final MutableTopology topology;
  private final String name;
  private final int id;
  private final ProgramInstance instance;
  private final GraphWalk edges;

  /** Field values, keyed by field index and edge index. The edge index is -1 for a vertex field. */
  private final Map<List<Integer>, Object> fields = new HashMap<>();

  private Map<List<Integer>, Object> atBarrier = Map.of();
  private long word;
  private @Nullable Object object;
  private boolean halted;
  private Map<String, List<Object>> sent = new TreeMap<>();
  private List<String> requests = new ArrayList<>();

  public RecordingCursor(MutableTopology topology, String name, ProgramInstance instance) {
    super(JobContext.factsOf(topology));
    this.topology = topology;
    this.name = name;
    this.id = (int) topology.idOf(name);
    this.instance = instance;
    this.edges = new GraphWalk(topology);
    if (id < 0) {
      throw new BadInputException("the test graph has no vertex " + Quoting.of(name));
    }
    setTime(0, 0, 0);
  }

  /** Starts a call, as if a barrier had passed. */
  public void clear() {
    atBarrier = Map.copyOf(fields);
    halted = false;
    sent = new TreeMap<>();
    requests = new ArrayList<>();
  }

  public Computed outcome() {
    return new Outcome(
        instance.program() instanceof Vertex ? object : boxed(word), halted, sent, requests);
  }

  private Object boxed(long bits) {
    return instance.program() instanceof LongVertex
        ? (Object) bits
        : (Object) Double.longBitsToDouble(bits);
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long nameOrder() {
    try (NameCursor names = topology.stored().names().cursor()) {
      return names.rankOf(id);
    }
  }

  @Override
  public int outDegree() {
    return edges.start(Way.OUT, id);
  }

  @Override
  public int inDegree() {
    return edges.start(Way.IN, id);
  }

  @Override
  public long neighbor(Way way, int edge) {
    return at(way, edge).neighbor();
  }

  @Override
  public double weight(Way way, int edge) {
    return at(way, edge).weight();
  }

  private Walk at(Way way, int edge) {
    for (int i = Objects.checkIndex(edge, edges.start(way, id)); i >= 0; i--) {
      edges.next();
    }
    return edges;
  }

  @Override
  public void voteToHalt() {
    halted = true;
  }

  @Override
  public void voteToFinish() {
    halted = true;
    requests.add("finish");
  }

  @Override
  public long word() {
    return word;
  }

  @Override
  public void setWord(long value) {
    word = value;
  }

  @Override
  public @Nullable Object object() {
    return object;
  }

  @Override
  public void setObject(@Nullable Object value) {
    object = value;
  }

  @Override
  public void sendWord(long target, long message) {
    sendObject(target, boxed(message));
  }

  @Override
  public void broadcastWord(Way way, long message) {
    broadcastObject(way, boxed(message));
  }

  @Override
  public void sendObject(long target, Object message) {
    KryoSerializer copier = instance.serializer();
    sent.computeIfAbsent(topology.nameOf(target), key -> new ArrayList<>())
        .add(copier.decode(copier.encode(message)));
  }

  @Override
  public void broadcastObject(Way way, Object message) {
    for (Way each :
        way != Way.BOTH
            ? List.of(way)
            : graph().directed() ? List.of(Way.OUT, Way.IN) : List.of(Way.OUT)) {
      for (edges.start(each, id); edges.next(); ) {
        sendObject(edges.neighbor(), alongEdge(message, edges.weight()));
      }
    }
  }

  @SuppressWarnings("unchecked") // A program's edge function takes what it sends.
  private Object alongEdge(Object message, double weight) {
    VertexProgram program = instance.program();
    if (program instanceof LongVertex longs) {
      return Optional.ofNullable(longs.edgeFunction())
          .<Object>map(f -> f.apply((Long) message, weight))
          .orElse(message);
    } else if (program instanceof DoubleVertex doubles) {
      return Optional.ofNullable(doubles.edgeFunction())
          .<Object>map(f -> f.apply((Double) message, weight))
          .orElse(message);
    }
    return Optional.ofNullable(((Vertex<?, Object>) program).edgeFunction())
        .map(f -> f.apply(message, weight))
        .orElse(message);
  }

  @Override
  public void wakeAtLevel(long wanted) {
    requests.add("wake at level " + wanted);
  }

  @Override
  public long field(FieldSlot slot) {
    return edgeField(slot, -1);
  }

  @Override
  public void setField(FieldSlot slot, long value) {
    setEdgeField(slot, -1, value);
  }

  /** No other vertex has run, so other vertices' fields have their initial values. */
  @Override
  public long fieldAt(FieldSlot slot, long other) {
    return other == id
        ? (Long) atBarrier.getOrDefault(List.of(slot.index(), -1), slot.initial())
        : slot.initial();
  }

  @Override
  public @Nullable Object objectField(FieldSlot slot) {
    return fields.get(List.of(slot.index(), -1));
  }

  @Override
  public void setObjectField(FieldSlot slot, Object value) {
    fields.put(List.of(slot.index(), -1), value);
  }

  @Override
  public long edgeField(FieldSlot slot, int edge) {
    return (Long) fields.getOrDefault(List.of(slot.index(), edge), slot.initial());
  }

  @Override
  public void setEdgeField(FieldSlot slot, int edge, long value) {
    fields.put(List.of(slot.index(), edge), value);
  }

  @Override
  public Walk newWalk() {
    return new GraphWalk(topology);
  }

  @Override
  public Changes changes() {
    return this;
  }

  @Override
  public void addVertex(String added) {
    requests.add("add vertex " + added);
  }

  @Override
  public void removeVertex(long removed) {
    requests.add("remove vertex " + topology.nameOf(removed));
  }

  @Override
  public void addEdge(long source, long target, double weight) {
    addEdge(topology.nameOf(source), topology.nameOf(target), weight);
  }

  @Override
  public void addEdge(String source, String target, double weight) {
    requests.add("add edge " + source + " " + target + " " + CellFormatter.show(weight));
  }

  @Override
  public void removeEdges(long source, long target) {
    requests.add("remove edges " + topology.nameOf(source) + " " + topology.nameOf(target));
  }
}
