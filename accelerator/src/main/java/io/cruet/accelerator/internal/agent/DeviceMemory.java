package io.cruet.accelerator.internal.agent;

import static java.util.Objects.requireNonNull;

import io.cruet.accelerator.internal.wire.Script;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an agent holds on one device: scratch buffers, and blocks, of which the least recently used
 * makes way. One thread at a time uses it.
 */
final class DeviceMemory {
  /** A block's buffers. */
  static final class Resident {
    final Script.Buffer starts;
    final Script.Buffer tiles;
    final Script.Buffer hubs;
    final Script.Buffer senders;
    final Script.Buffer weights;
    final Script.Buffer facts;
    final Script.Buffer values;
    final long bytes;
    int tileCount;
    int hubCount;

    /** The values as the device has them, or empty if it has none. */
    long[] known = {};

    private Resident(Supplier<Script.Buffer> names, long bytes) {
      this.starts = names.get();
      this.tiles = names.get();
      this.hubs = names.get();
      this.senders = names.get();
      this.weights = names.get();
      this.facts = names.get();
      this.values = names.get();
      this.bytes = bytes;
    }

    private void free(Script script) {
      Stream.of(starts, tiles, hubs, senders, weights, facts, values).forEach(script::free);
    }
  }

  /** The buffers that all blocks share. */
  enum Scratch {
    BOARD,
    SENT,
    STAGED,
    MASKS,
    FACTS,
    MAIL,
    REACHED,
    FLAGS,
    SAID,
    TOTALS,
    HEADS,
    RESULTS,
    COUNTER,
    PROGRESS,
    BALLOTS,
    VOTES,
    TABLE
  }

  private final Map<Block, Resident> residents = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Scratch, Script.Buffer> scratch = new EnumMap<>(Scratch.class);
  private Map<Scratch, Long> sizes = Map.of();
  private long residentBytes;
  private long room;
  private int nextName;

  private Script.Buffer newName() {
    return new Script.Buffer(nextName++);
  }

  /**
   * Gives the scratch buffers these sizes, within a budget, and returns whether that has made them
   * anew.
   */
  boolean arrange(Map<Scratch, Long> wanted, long budget, Script script) {
    room = budget - wanted.values().stream().mapToLong(size -> size).sum();
    evict(0, script);
    if (wanted.equals(sizes)) {
      return false;
    }
    scratch.values().forEach(script::free);
    wanted.forEach(
        (kind, size) -> {
          Script.Buffer buffer = newName();
          scratch.put(kind, buffer);
          script.allocate(buffer, size);
        });
    sizes = wanted;
    return true;
  }

  Script.Buffer get(Scratch kind) {
    return requireNonNull(scratch.get(kind));
  }

  List<Script.Buffer> all(Scratch... kinds) {
    return Stream.of(kinds).map(this::get).toList();
  }

  /** Returns a block's buffers, if it has any, and counts that as a use. */
  @Nullable Resident find(Block block) {
    return residents.get(block);
  }

  /** Makes room for a block, and names its buffers. The caller allocates them. */
  Resident admit(Block block, long bytes, Script script) {
    evict(bytes, script);
    Resident resident = new Resident(this::newName, bytes);
    residents.put(block, resident);
    residentBytes += bytes;
    return resident;
  }

  /** Drops the blocks of graphs that are gone, and forgets the last job's values. */
  void keepOnly(Set<Block> wanted, Script script) {
    List.copyOf(residents.keySet()).stream()
        .filter(block -> !wanted.contains(block))
        .forEach(block -> drop(block, script));
    residents.values().forEach(resident -> resident.known = new long[0]);
  }

  private void evict(long needed, Script script) {
    while (!residents.isEmpty() && residentBytes + needed > room) {
      drop(residents.keySet().iterator().next(), script);
    }
  }

  void drop(Block block, Script script) {
    Resident resident = residents.remove(block);
    if (resident != null) {
      resident.free(script);
      residentBytes -= resident.bytes;
    }
  }
}
