package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.Script;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.cache.BlockCursor;
import io.cruet.graph.internal.layout.Direction;
import io.cruet.graph.internal.layout.EdgeCursor;
import io.cruet.graph.internal.layout.NameCursor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Puts a block's edges on a device, as compressed rows that are cut into tiles. */
final class EdgeUpload {
  private final StoredGraph graph;
  private final Template template;
  private final Block block;

  EdgeUpload(StoredGraph graph, Template template, Block block) {
    this.graph = graph;
    this.template = template;
    this.block = block;
  }

  /** Returns the most that a block takes on the device, and in a slot on its way there. */
  static long bytesOf(long rows, long edges, Template template) {
    return (4 + 8 + 8 + 8) * (rows + 8) + (Integer.BYTES + template.weightBytes) * (edges + 2);
  }

  void send(DeviceMemory.Resident into, Slot slot, Script script) {
    int[] starts = new int[block.rows() + 1];
    for (Direction direction : block.directions) {
      try (BlockCursor<long[]> offsets = graph.offsets(direction.reverse()).cursor()) {
        long base = BlockCursor.longAt(offsets, block.first);
        Arrays.setAll(
            starts,
            row ->
                starts[row] + (int) (BlockCursor.longAt(offsets, (long) block.first + row) - base));
      }
    }
    IntArrayList tiles = new IntArrayList();
    IntArrayList hubs = new IntArrayList();
    cut(starts, tiles, hubs);
    into.tileCount = tiles.size() / 2;
    into.hubCount = hubs.size();
    put(
        into.starts,
        4L * starts.length,
        slot,
        script,
        out -> Slot.putInts(out, starts, 0, starts.length));
    put(
        into.tiles,
        4L * tiles.size(),
        slot,
        script,
        out -> Slot.putInts(out, tiles.elements(), 0, tiles.size()));
    put(
        into.hubs,
        4L * hubs.size(),
        slot,
        script,
        out -> Slot.putInts(out, hubs.elements(), 0, hubs.size()));
    put(into.senders, 4 * block.edges, slot, script, out -> putEdges(out, false));
    put(into.weights, template.weightBytes * block.edges, slot, script, out -> putEdges(out, true));
    put(into.facts, 8L * block.rows(), slot, script, this::putFacts);
    script.allocate(into.values, 8L * block.rows());
  }

  private static void put(
      Script.Buffer buffer, long bytes, Slot slot, Script script, Consumer<ByteBuffer> packer) {
    script.allocate(buffer, bytes);
    if (bytes > 0) {
      slot.send(script, buffer, 0, packer);
    }
  }

  /** A tile is its first row and the one after its last. */
  private static void cut(int[] starts, IntArrayList tiles, IntArrayList hubs) {
    for (int first = 0, end = 0; first < starts.length - 1; first = end) {
      while (end < starts.length - 1
          && starts[end + 1] - starts[first] <= Template.TILE
          && end - first < Template.TILE) {
        end++;
      }
      if (end == first) {
        hubs.add(end++);
      } else {
        tiles.add(first);
        tiles.add(end);
      }
    }
  }

  /**
   * A sender is its place on the device's board, where broadcasts along in-edges follow those along
   * out-edges.
   */
  private void putEdges(ByteBuffer out, boolean weights) {
    List<EdgeCursor> cursors =
        block.directions.stream()
            .map(direction -> graph.edges(direction.reverse()).cursor(weights))
            .toList();
    try {
      for (int vertex = block.first; vertex < block.end; vertex++) {
        for (int i = 0; i < cursors.size(); i++) {
          EdgeCursor edges = cursors.get(i);
          int shift = BoardUpload.startOf(block.directions.get(i), graph);
          for (edges.moveTo(vertex); edges.nextRun(); ) {
            putRun(out, edges, shift, weights);
          }
        }
      }
    } finally {
      cursors.forEach(EdgeCursor::close);
    }
  }

  private void putRun(ByteBuffer out, EdgeCursor edges, int shift, boolean weights) {
    int[] senders = edges.neighbors();
    for (int i = edges.from(), to = edges.to(); i < to; i++) {
      if (!weights) {
        out.putInt(senders[i] + shift);
      } else if (template.weightBytes == Byte.BYTES) {
        out.put((byte) (int) edges.weight(i));
      } else if (template.weightBytes == Short.BYTES) {
        out.putShort((short) (int) edges.weight(i));
      } else {
        out.putDouble(edges.weight(i));
      }
    }
  }

  private void putFacts(ByteBuffer out) {
    try (BlockCursor<long[]> offsets = graph.offsets(Direction.OUT).cursor();
        NameCursor names = graph.names().cursor()) {
      for (int vertex = block.first; vertex < block.end; vertex++) {
        long start = BlockCursor.longAt(offsets, vertex);
        out.putInt((int) (BlockCursor.longAt(offsets, vertex + 1L) - start))
            .putInt(names.rankOf(vertex));
      }
    }
  }
}
