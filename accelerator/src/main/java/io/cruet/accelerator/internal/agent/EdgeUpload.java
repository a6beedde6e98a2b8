package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.EdgeCursor;
import io.cruet.graph.internal.storage.layout.NameCursor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Copies a block's edges to a device in compressed sparse row form. Rows are grouped into
 * <em>tiles</em> that fit in a work group's local memory, and a row too long for a tile is a
 * <em>hub</em>.
 */
final class EdgeUpload {
  private final StoredGraph graph;
  private final KernelTemplate template;
  private final EdgeBlock block;

  EdgeUpload(StoredGraph graph, KernelTemplate template, EdgeBlock block) {
    this.graph = graph;
    this.template = template;
    this.block = block;
  }

  /** Returns an upper bound on a block's bytes, both on the device and in a transfer buffer. */
  static long bytesOf(long rows, long edges, KernelTemplate template) {
    return (4 + 8 + 8 + 8) * (rows + 8) + (Integer.BYTES + template.weightBytes) * (edges + 2);
  }

  void send(DeviceMemory.Resident into, TransferBuffer transferBuffer, CommandBatch commands) {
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
    divideIntoTiles(starts, tiles, hubs);
    into.tileCount = tiles.size() / 2;
    into.hubCount = hubs.size();
    put(
        into.starts,
        4L * starts.length,
        transferBuffer,
        commands,
        out -> TransferBuffer.putInts(out, starts, 0, starts.length));
    put(
        into.tiles,
        4L * tiles.size(),
        transferBuffer,
        commands,
        out -> TransferBuffer.putInts(out, tiles.elements(), 0, tiles.size()));
    put(
        into.hubs,
        4L * hubs.size(),
        transferBuffer,
        commands,
        out -> TransferBuffer.putInts(out, hubs.elements(), 0, hubs.size()));
    put(into.senders, 4 * block.edges, transferBuffer, commands, out -> putEdges(out, false));
    put(
        into.weights,
        template.weightBytes * block.edges,
        transferBuffer,
        commands,
        out -> putEdges(out, true));
    put(into.facts, 8L * block.rows(), transferBuffer, commands, this::putFacts);
    commands.allocate(into.values, 8L * block.rows());
  }

  private static void put(
      CommandBatch.Buffer buffer,
      long bytes,
      TransferBuffer transferBuffer,
      CommandBatch commands,
      Consumer<ByteBuffer> packer) {
    commands.allocate(buffer, bytes);
    if (bytes > 0) {
      transferBuffer.send(commands, buffer, 0, packer);
    }
  }

  /**
   * Divides the rows into tiles and hubs. A tile is stored as its first row and the row after its
   * last.
   */
  private static void divideIntoTiles(int[] starts, IntArrayList tiles, IntArrayList hubs) {
    for (int first = 0, end = 0; first < starts.length - 1; first = end) {
      while (end < starts.length - 1
          && starts[end + 1] - starts[first] <= KernelTemplate.TILE
          && end - first < KernelTemplate.TILE) {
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
   * Writes each edge's weight, or its sender as an index into the broadcast table. In that table,
   * broadcasts along in-edges follow those along out-edges.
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
          int shift = BroadcastUpload.startOf(block.directions.get(i), graph);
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
