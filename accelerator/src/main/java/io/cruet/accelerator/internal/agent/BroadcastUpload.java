package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.agent.DeviceMemory.Scratch;
import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.worker.internal.pull.BroadcastSnapshot;
import java.util.Arrays;

/**
 * Copies the broadcasts of a range of vertex ids to a device's <em>broadcast table</em>, which
 * holds the message that each vertex sent to all its neighbours. If few vertices have sent one,
 * only their entries are copied.
 */
record BroadcastUpload(
    DeviceMemory memory, BroadcastSnapshot snapshot, int start, int from, int to, boolean caching)
    implements DaemonConnection.Task {
  /** The size of a sparse update, which is an index and a value. */
  static final int PAIR_BYTES = 2 * Long.BYTES;

  /** Returns the index at which a direction's broadcasts start in the table. */
  static int startOf(Direction direction, StoredGraph graph) {
    return direction == Direction.OUT ? 0 : (graph.vertexCount() + 63) & -64;
  }

  @Override
  public CommandBatch pack(TransferBuffer buffer) {
    CommandBatch commands = new CommandBatch();
    long place = Integer.toUnsignedLong(start) + from;
    int groups = (to - from + 63) >>> 6;
    int count =
        Arrays.stream(snapshot.senders, from >>> 6, (from >>> 6) + groups)
            .mapToInt(Long::bitCount)
            .sum();
    buffer.send(
        commands,
        memory.get(Scratch.SENT),
        place / Byte.SIZE,
        out -> TransferBuffer.putLongs(out, snapshot.senders, from >>> 6, groups));
    if (!caching || 2 * count >= to - from) {
      buffer.send(
          commands,
          memory.get(Scratch.BROADCASTS),
          place * Long.BYTES,
          out -> TransferBuffer.putLongs(out, snapshot.words, from, to - from));
      return commands;
    }
    buffer.send(
        commands,
        memory.get(Scratch.STAGED),
        0,
        out -> {
          for (int group = from >>> 6; group < (from >>> 6) + groups; group++) {
            for (long rest = snapshot.senders[group]; rest != 0; rest &= rest - 1) {
              int id = group << 6 | Long.numberOfTrailingZeros(rest);
              out.putLong(Integer.toUnsignedLong(start) + id).putLong(snapshot.words[id]);
            }
          }
        });
    commands.launch(
        "cruet_patch",
        (count + 63) >>> 6,
        memory.get(Scratch.BROADCASTS),
        memory.get(Scratch.STAGED),
        count);
    return commands;
  }
}
