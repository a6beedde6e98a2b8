package io.cruet.graph.internal.query;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Property;
import io.cruet.graph.PropertyType;
import io.cruet.graph.VertexHandle;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.graph.internal.storage.property.StoredColumn;
import io.cruet.store.internal.TransferDirection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A {@link VertexHandle} made of one thread's cursors, each of which is opened on first use. */
final class StoredVertexHandle implements VertexHandle {
  private final StoredGraph graph;
  private final boolean writesMayWait;
  private final NameCursor names;
  private final NeighborReader out;
  private final NeighborReader in;
  private final Map<CachedProperty, BlockCursor<long[]>> cursors = new HashMap<>();
  private int id;

  StoredVertexHandle(StoredGraph graph, boolean writesMayWait) {
    this.graph = graph;
    this.writesMayWait = writesMayWait;
    this.names = graph.names().cursor();
    this.out = new NeighborReader(graph, Direction.OUT);
    this.in = graph.header().directed() ? new NeighborReader(graph, Direction.IN) : out;
  }

  @Override
  public StoredVertexHandle moveTo(long vertex) {
    if (vertex < 0 || vertex >= graph.vertexCount()) {
      throw new BadInputException(
          "there is no id "
              + vertex
              + ": ids run from 0 to "
              + (graph.vertexCount() - 1)
              + ", and are not names");
    }
    out.start((int) vertex); // A handle pins its block from the start.
    id = (int) vertex;
    return this;
  }

  @Override
  public long id() {
    return id;
  }

  @Override
  public String name() {
    return names.nameOf(id);
  }

  @Override
  public int outDegree() {
    return out.degree(id);
  }

  @Override
  public long outNeighbor(int edge) {
    return out.neighborAt(keyOf(out, edge));
  }

  @Override
  public double outWeight(int edge) {
    return out.weightAt(keyOf(out, edge));
  }

  @Override
  public int inDegree() {
    return in.degree(id);
  }

  @Override
  public long inNeighbor(int edge) {
    return in.neighborAt(keyOf(in, edge));
  }

  @Override
  public double inWeight(int edge) {
    return in.weightAt(keyOf(in, edge));
  }

  private long keyOf(NeighborReader side, int edge) {
    return side.start(id) + Objects.checkIndex(edge, side.degree(id));
  }

  @Override
  public @Nullable Object get(Property property) {
    return own(property).column.valueOf(word(property, false, id), names);
  }

  @Override
  public long getLong(Property property) {
    return whole(property, word(property, false, id));
  }

  @Override
  public long getLong(Property property, int edge) {
    return whole(property, word(property, true, keyOf(out, edge)));
  }

  @Override
  public double getDouble(Property property) {
    return number(property, word(property, false, id));
  }

  @Override
  public double getDouble(Property property, int edge) {
    return number(property, word(property, true, keyOf(out, edge)));
  }

  private long word(Property property, boolean onEdge, long index) {
    CachedProperty open = own(property);
    open.column.checkOn(onEdge);
    return open.get(cursorOf(open), index);
  }

  private double number(Property property, long word) {
    return PropertyEncoding.asDouble(own(property).column.checkNumeric().info().type(), word);
  }

  private long whole(Property property, long word) {
    StoredColumn column = own(property).column.checkNumeric();
    if (column.info().type() == PropertyType.DOUBLE) {
      throw column.mismatch("whole numbers");
    }
    return word;
  }

  @Override
  public void setLong(Property property, long value) {
    set(property, false, id, checked(property, value));
  }

  @Override
  public void setLong(Property property, int edge, long value) {
    set(property, true, keyOf(out, edge), checked(property, value));
  }

  @Override
  public void setDouble(Property property, double value) {
    set(property, false, id, checked(property, value));
  }

  @Override
  public void setDouble(Property property, int edge, double value) {
    set(property, true, keyOf(out, edge), checked(property, value));
  }

  private long checked(Property property, long value) {
    if (property.info().type() == PropertyType.VERTEX
        && value != Long.MIN_VALUE
        && (value < 0 || value >= graph.vertexCount())) {
      throw new BadInputException(
          "the property "
              + Quoting.of(property.info().name())
              + " holds vertices, and there is no id "
              + value);
    }
    return whole(property, value);
  }

  private long checked(Property property, double value) {
    if (property.info().type() != PropertyType.DOUBLE) {
      throw own(property).column.mismatch("the type double");
    }
    return Double.doubleToRawLongBits(value);
  }

  private void set(Property property, boolean onEdge, long index, long word) {
    CachedProperty open = own(property);
    open.column.checkOn(onEdge);
    open.set(cursorOf(open), index, word, writesMayWait);
  }

  @Override
  public void forceRead(Property property) {
    force(TransferDirection.READ, own(property));
  }

  @Override
  public void forceWrite(Property property) {
    force(TransferDirection.WRITE, own(property));
  }

  private void force(TransferDirection direction, CachedProperty open) {
    boolean edges = open.info().onEdges();
    open.force(
        direction, cursorOf(open), edges ? out.start(id) : id, edges ? out.start(id + 1) : id + 1L);
  }

  private CachedProperty own(Property property) {
    if (property instanceof CachedProperty open && open.graph == graph) {
      open.checkOpen();
      return open;
    }
    throw new IllegalArgumentException("the property was opened by another explorer");
  }

  private BlockCursor<long[]> cursorOf(CachedProperty property) {
    return cursors.computeIfAbsent(property, CachedProperty::cursor);
  }

  void flushWritten() {
    cursors.keySet().forEach(Property::flush);
  }

  @Override
  public void close() {
    names.close();
    out.close();
    in.close();
    cursors.values().forEach(BlockCursor::close);
    cursors.clear();
  }
}
