package io.cruet.accelerator.internal.agent;

import static java.util.Objects.requireNonNull;

import io.cruet.accelerator.internal.wire.CommandBatch;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks an agent's memory on one device: shared scratch buffers, and a cache of edge blocks that
 * evicts the least recently used. One thread at a time may use it.
 */
final class DeviceMemory {
  /** The device buffers of one cached block. */
  static final class Resident {
    final CommandBatch.Buffer starts;
    final CommandBatch.Buffer tiles;
    final CommandBatch.Buffer hubs;
    final CommandBatch.Buffer senders;
    final CommandBatch.Buffer weights;
    final CommandBatch.Buffer facts;
    final CommandBatch.Buffer values;
    final long bytes;
    int tileCount;
    int hubCount;

    /** A copy of the vertex values that the device holds, or an empty array if it holds none. */
    long[] deviceValues = {};

    private Resident(Supplier<CommandBatch.Buffer> names, long bytes) {
      this.starts = names.get();
      this.tiles = names.get();
      this.hubs = names.get();
      this.senders = names.get();
      this.weights = names.get();
      this.facts = names.get();
      this.values = names.get();
      this.bytes = bytes;
    }

    private void free(CommandBatch commands) {
      Stream.of(starts, tiles, hubs, senders, weights, facts, values).forEach(commands::free);
    }
  }

  /**
   * The scratch buffers that all blocks share. The kernels in {@code superstep.cl} show their use.
   */
  enum Scratch {
    BROADCASTS,
    SENT,
    STAGED,
    MASKS,
    FACTS,
    MAIL,
    REACHED,
    FLAGS,
    OUTGOING,
    TOTALS,
    HEADS,
    RESULTS,
    COUNTER,
    PROGRESS,
    BALLOTS,
    VOTES,
    TABLE
  }

  private final Map<EdgeBlock, Resident> residents = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Scratch, CommandBatch.Buffer> scratch = new EnumMap<>(Scratch.class);
  private Map<Scratch, Long> sizes = Map.of();
  private long residentBytes;
  private long room;
  private int nextBufferId;

  private CommandBatch.Buffer newBuffer() {
    return new CommandBatch.Buffer(nextBufferId++);
  }

  /**
   * Sizes the scratch buffers, evicting blocks to stay within the budget. Returns whether the
   * buffers were reallocated, which loses their contents.
   */
  boolean arrange(Map<Scratch, Long> wanted, long budget, CommandBatch commands) {
    room = budget - wanted.values().stream().mapToLong(size -> size).sum();
    evict(0, commands);
    if (wanted.equals(sizes)) {
      return false;
    }
    scratch.values().forEach(commands::free);
    wanted.forEach(
        (kind, size) -> {
          CommandBatch.Buffer buffer = newBuffer();
          scratch.put(kind, buffer);
          commands.allocate(buffer, size);
        });
    sizes = wanted;
    return true;
  }

  CommandBatch.Buffer get(Scratch kind) {
    return requireNonNull(scratch.get(kind));
  }

  List<CommandBatch.Buffer> all(Scratch... kinds) {
    return Stream.of(kinds).map(this::get).toList();
  }

  /** Returns a block's buffers, if it has any, and counts that as a use. */
  @Nullable Resident find(EdgeBlock block) {
    return residents.get(block);
  }

  /**
   * Evicts blocks to make room for a new one, and assigns ids to its buffers. The caller must
   * allocate them.
   */
  Resident admit(EdgeBlock block, long bytes, CommandBatch commands) {
    evict(bytes, commands);
    Resident resident = new Resident(this::newBuffer, bytes);
    residents.put(block, resident);
    residentBytes += bytes;
    return resident;
  }

  /** Drops the blocks of graphs that are gone, and forgets the last job's values. */
  void keepOnly(Set<EdgeBlock> wanted, CommandBatch commands) {
    List.copyOf(residents.keySet()).stream()
        .filter(block -> !wanted.contains(block))
        .forEach(block -> drop(block, commands));
    residents.values().forEach(resident -> resident.deviceValues = new long[0]);
  }

  private void evict(long needed, CommandBatch commands) {
    while (!residents.isEmpty() && residentBytes + needed > room) {
      drop(residents.keySet().iterator().next(), commands);
    }
  }

  void drop(EdgeBlock block, CommandBatch commands) {
    Resident resident = residents.remove(block);
    if (resident != null) {
      resident.free(commands);
      residentBytes -= resident.bytes;
    }
  }
}
