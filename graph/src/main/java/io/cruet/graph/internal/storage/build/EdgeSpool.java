package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.layout.WeightType;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Edges as they were read, in batches. They are packed and kept in the store, except that a set
 * number of the first may stay on the heap as they are. It is safe for any number of threads.
 */
final class EdgeSpool implements AutoCloseable {
  private static final int USUAL_SLAB_LENGTH = 1 << 22;
  private static final HeapBatch DRAINED = new HeapBatch(new int[0], new int[0], false, null);

  /** Takes a batch, which is good only during the call. */
  interface Visitor {
    void visit(int thread, EdgeBatch batch);
  }

  private record Span<A>(Slab<A> slab, long offset) {}

  private record Weights<A>(WeightType<A> type, Span<A> span) {
    void read(double[] into, int count) {
      PackedWeights<A> packed = new PackedWeights<>(type, count);
      span.slab().mapping.read(span.offset(), packed.array, 0, count);
      packed.unpack(into, count);
    }
  }

  private record Keys(KeyPacking packing, Span<int[]> span) {
    void read(int[] into, EdgeBatch batch) {
      span.slab().mapping.read(span.offset(), batch.packed, 0, packing.length(batch.size));
      packing.unpack(batch.packed, batch.size, into);
    }
  }

  private sealed interface SpooledBatch {
    /** Fills a buffer with the edges. An edge with no weight of its own weighs 1. */
    void read(EdgeBatch into, boolean withWeights);
  }

  private record StoredBatch(
      int size, boolean twoWay, Keys sources, Keys targets, @Nullable Weights<?> weights)
      implements SpooledBatch {
    @Override
    public void read(EdgeBatch into, boolean withWeights) {
      into.size = size;
      into.twoWay = twoWay;
      sources.read(into.sources, into);
      targets.read(into.targets, into);
      if (withWeights && weights != null) {
        weights.read(into.weights, size);
      } else if (withWeights) {
        Arrays.fill(into.weights, 0, size, 1);
      }
    }
  }

  /** A batch on the heap. Its arrays are just as long as it has edges. */
  static final class HeapBatch implements SpooledBatch {
    final int[] sources;
    final int[] targets;
    final boolean twoWay;
    private final @Nullable PackedWeights<?> weights;

    private HeapBatch(
        int[] sources, int[] targets, boolean twoWay, @Nullable PackedWeights<?> weights) {
      this.sources = sources;
      this.targets = targets;
      this.twoWay = twoWay;
      this.weights = weights;
    }

    @Override
    public void read(EdgeBatch into, boolean withWeights) {
      into.size = sources.length;
      into.twoWay = twoWay;
      System.arraycopy(sources, 0, into.sources, 0, into.size);
      System.arraycopy(targets, 0, into.targets, 0, into.size);
      if (withWeights && weights != null) {
        weights.unpack(into.weights, into.size);
      } else if (withWeights) {
        Arrays.fill(into.weights, 0, into.size, 1);
      }
    }

    /** Returns the same edges as one direction of a graph sees them. The arrays are shared. */
    HeapBatch seenFrom(Direction direction, boolean directed) {
      return direction == Direction.OUT
          ? new HeapBatch(sources, targets, twoWay || !directed, weights)
          : new HeapBatch(targets, sources, twoWay || !directed, weights);
    }

    <A> A weightsAs(WeightType<A> type) {
      if (weights != null) {
        return weights.as(type, sources.length);
      }
      double[] ones = new double[sources.length];
      Arrays.fill(ones, 1);
      return PackedWeights.of(type, ones, ones.length).array;
    }
  }

  /** The region that batches of one element type are being appended to. */
  private static final class Slab<A> {
    final Region<A> region;
    final Mapping<A> mapping;
    final long length;
    long used;

    /** How many spans of it are still wanted. */
    int spans;

    Slab(Region<A> region) {
      this.region = region;
      this.mapping = region.map();
      this.length = region.length();
    }
  }

  private final RegionGroup regions;
  private final Map<ElementType<?>, Slab<?>> slabs = new HashMap<>();
  private final List<SpooledBatch> batches = new ArrayList<>();
  private final String name;
  private final long expectedEdges;
  private final long heapEdges;
  private final AtomicLong edges = new AtomicLong();
  private long slabElements;
  private int slabCount;

  /**
   * Makes an empty spool.
   *
   * @param expectedEdges how many edges will come, or 0 if that is not known
   * @param heapEdges how many may stay on the heap
   */
  EdgeSpool(Namespace namespace, String name, long expectedEdges, long heapEdges) {
    this.heapEdges = heapEdges;
    this.name = name;
    this.expectedEdges = expectedEdges;
    this.regions = new RegionGroup(namespace, "spool");
  }

  /** Adds a batch, with its weights in a type that holds them all, or with none. */
  void write(EdgeBatch batch, @Nullable WeightType<?> weightType) {
    PackedWeights<?> weights =
        weightType == null ? null : PackedWeights.of(weightType, batch.weights, batch.size);
    SpooledBatch spooled =
        edges.addAndGet(batch.size) <= heapEdges
            ? new HeapBatch(
                Arrays.copyOf(batch.sources, batch.size),
                Arrays.copyOf(batch.targets, batch.size),
                batch.twoWay,
                weights)
            : new StoredBatch(
                batch.size,
                batch.twoWay,
                append(batch.sources, batch),
                append(batch.targets, batch),
                weights == null ? null : append(weights, batch.size));
    synchronized (this) {
      batches.add(spooled);
    }
  }

  void read(int index, EdgeBatch into, boolean withWeights) {
    SpooledBatch spooled;
    synchronized (this) {
      spooled = batches.get(index);
    }
    spooled.read(into, withWeights);
  }

  /** Returns whether all the edges are on the heap. */
  boolean isOnHeap() {
    return edges.get() <= heapEdges;
  }

  /** Hands over the batches of a spool that is on the heap, and is empty afterwards. */
  synchronized List<HeapBatch> takeHeapBatches() {
    List<HeapBatch> taken = new ArrayList<>();
    for (SpooledBatch batch : batches) {
      taken.add((HeapBatch) batch);
    }
    batches.clear();
    return taken;
  }

  void forEachBatch(ThreadPool pool, boolean withWeights, Visitor visitor) {
    PerThread<EdgeBatch> buffers = new PerThread<>(pool, thread -> new EdgeBatch());
    pool.forEach(
        batchCount(),
        (thread, index) -> {
          read(index, buffers.get(thread), withWeights);
          visitor.visit(thread, buffers.get(thread));
        });
  }

  /**
   * Visits the batches for the last time, oldest first, and frees each slab as soon as it has been
   * read.
   */
  void drain(ThreadPool pool, Visitor visitor) {
    AtomicInteger next = new AtomicInteger();
    pool.forEach(
        Math.min(pool.size(), batchCount()),
        (thread, share) -> {
          EdgeBatch batch = new EdgeBatch();
          for (int index = next.getAndIncrement();
              index < batchCount();
              index = next.getAndIncrement()) {
            read(index, batch, true);
            forget(index);
            visitor.visit(thread, batch);
          }
        });
  }

  private synchronized void forget(int index) {
    if (batches.set(index, DRAINED) instanceof StoredBatch stored) {
      forget(stored.sources().span().slab());
      forget(stored.targets().span().slab());
      if (stored.weights() != null) {
        forget(stored.weights().span().slab());
      }
    }
  }

  private void forget(Slab<?> slab) {
    if (--slab.spans == 0) {
      regions.free(slab.region);
    }
  }

  synchronized int batchCount() {
    return batches.size();
  }

  long edgeCount() {
    return edges.get();
  }

  private Keys append(int[] keys, EdgeBatch batch) {
    KeyPacking packing = KeyPacking.of(keys, batch.size);
    packing.pack(keys, batch.size, batch.packed);
    return new Keys(packing, append(ElementType.INT, batch.packed, packing.length(batch.size)));
  }

  private <A> Weights<A> append(PackedWeights<A> packed, int count) {
    return new Weights<>(packed.type, append(packed.type.element(), packed.array, count));
  }

  private <A> Span<A> append(ElementType<A> type, A array, int count) {
    Span<A> span = claim(type, count);
    span.slab().mapping.write(span.offset(), array, 0, count);
    return span;
  }

  /**
   * Finds room. Slabs grow, so a small graph takes little and a large one few regions, each of
   * which is a small part of the whole.
   */
  private synchronized <A> Span<A> claim(ElementType<A> type, int count) {
    @SuppressWarnings("unchecked") // A slab is filed under its own element type.
    Slab<A> slab = (Slab<A>) slabs.get(type);
    if (slab == null || slab.used + count > slab.length) {
      long wanted =
          expectedEdges > 0
              ? Long.highestOneBit(expectedEdges / 2)
              : slab == null
                  ? 0
                  : Math.min(
                      Math.max(USUAL_SLAB_LENGTH, Long.highestOneBit(slabElements / 16)),
                      2 * slab.length);
      slab =
          new Slab<>(
              regions.allocate(
                  name + "." + slabCount++,
                  type,
                  Math.max(wanted, 2L * Integer.highestOneBit(count))));
      slabElements += slab.length;
      slabs.put(type, slab);
    }
    slab.used += count;
    slab.spans++;
    return new Span<>(slab, slab.used - count);
  }

  /** Frees the edges. */
  @Override
  public synchronized void close() {
    batches.clear();
    regions.close();
  }
}
