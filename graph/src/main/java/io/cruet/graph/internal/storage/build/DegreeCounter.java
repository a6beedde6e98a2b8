package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.keys.VertexKeys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** Which slots are vertices, and the degree of each. */
final class DegreeCounter {
  /** An edge counts as close if the slots of its ends differ by less than this. */
  static final int CLOSE_SLOTS = 1 << 16;

  private static final long IN_EDGE = 1L << 32;

  /** Fewer edges than this are counted in less time than a table of their own would cost. */
  private static final long MIN_EDGES_A_THREAD = 1 << 21;

  /** By slot: the in-degree in the high half and the out-degree in the low half. */
  private final long[] counts;

  private final BitSet declared;
  private final long arcs;
  private final long loops;
  private final long closeEdges;

  private DegreeCounter(long[] counts, BitSet declared, long arcs, long loops, long closeEdges) {
    this.counts = counts;
    this.declared = declared;
    this.arcs = arcs;
    this.loops = loops;
    this.closeEdges = closeEdges;
  }

  static DegreeCounter take(
      EdgeSpool spool, VertexKeys keys, BitSet declared, boolean directed, ThreadPool pool) {
    int slots = keys.slotCount();
    long edges = spool.edgeCount();
    // A table for each counter spares atomics. Together they stay within 4 bytes an edge.
    long edgesEach = Math.max(MIN_EDGES_A_THREAD, 2L * slots);
    int counters = (int) Math.max(1, Math.min(pool.size(), edges / edgesEach));
    long[][] tables = new long[counters][];
    AtomicInteger nextBatch = new AtomicInteger();
    AtomicLong loops = new AtomicLong();
    AtomicLong close = new AtomicLong();
    AtomicLong mirrored = new AtomicLong();
    pool.forEach(
        counters,
        (thread, counter) -> {
          tables[counter] = new long[slots];
          EdgeBatch batch = new EdgeBatch();
          for (int i = nextBatch.getAndIncrement();
              i < spool.batchCount();
              i = nextBatch.getAndIncrement()) {
            spool.read(i, batch, false);
            boolean oneWay = directed && !batch.twoWay;
            int loopsHere = count(batch, keys, oneWay, tables[counter], close);
            loops.addAndGet(loopsHere);
            mirrored.addAndGet(oneWay ? 0 : batch.size - loopsHere);
          }
        });
    for (int counter = 1; counter < counters; counter++) {
      add(tables[counter], tables[0], pool);
    }
    return new DegreeCounter(tables[0], declared, edges + mirrored.get(), loops.get(), close.get());
  }

  private static void add(long[] table, long[] totals, ThreadPool pool) {
    pool.forRanges(
        totals.length,
        1 << 16,
        (thread, from, to) -> {
          for (int slot = from; slot < to; slot++) {
            totals[slot] += table[slot];
          }
        });
  }

  /** Adds a batch's edges to a table and to the close ones, and returns how many were loops. */
  private static int count(
      EdgeBatch batch, VertexKeys keys, boolean directed, long[] table, AtomicLong closeEdges) {
    long atSource = directed ? 1 : 1 + IN_EDGE;
    long atTarget = directed ? IN_EDGE : 1 + IN_EDGE;
    int loops = 0;
    int close = 0;
    for (int i = 0; i < batch.size; i++) {
      int source = keys.slot(batch.sources[i]);
      int target = keys.slot(batch.targets[i]);
      close += (Math.abs(source - target) - CLOSE_SLOTS) >>> 31;
      if (source == target) {
        table[source] += 1 + IN_EDGE;
        loops++;
      } else {
        table[source] += atSource;
        table[target] += atTarget;
      }
    }
    closeEdges.addAndGet(close);
    return loops;
  }

  /** Returns the slots below a limit that are vertices, in ascending order. */
  int[] verticesBelow(int limit) {
    int[] slots = new int[limit];
    int found = 0;
    for (int slot = 0; slot < limit; slot++) {
      if (counts[slot] != 0 || declared.get(slot)) {
        slots[found++] = slot;
      }
    }
    return found == limit ? slots : Arrays.copyOf(slots, found);
  }

  long outDegree(int slot) {
    return counts[slot] & (IN_EDGE - 1);
  }

  long inDegree(int slot) {
    return counts[slot] >>> 32;
  }

  long arcs() {
    return arcs;
  }

  long closeEdges() {
    return closeEdges;
  }

  long loops() {
    return loops;
  }
}
