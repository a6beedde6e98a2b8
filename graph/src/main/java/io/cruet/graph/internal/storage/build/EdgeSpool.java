package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.parallel.ThreadPool;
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
import org.jspecify.annotations.Nullable;

/**
 * Edges as they were read, parked in the store in batches. It is safe for any number of threads.
 */
final class EdgeSpool implements AutoCloseable {
  private static final int USUAL_SLAB_LENGTH = 1 << 22;

  /** Takes a batch, which is good only during the call. */
  interface Visitor {
    void visit(int thread, EdgeBatch batch);
  }

  private record Span<A>(Slab<A> slab, long offset) {}

  private record Weights<A>(WeightType<A> type, Span<A> span) {
    void read(double[] into, int count) {
      A packed = type.element().newArray(count);
      span.slab().mapping.read(span.offset(), packed, 0, count);
      for (int i = 0; i < count; i++) {
        into[i] = type.get(packed, i);
      }
    }
  }

  private record Keys(KeyPacking packing, Span<int[]> span) {
    void read(int[] into, EdgeBatch batch) {
      span.slab().mapping.read(span.offset(), batch.packed, 0, packing.length(batch.size));
      packing.unpack(batch.packed, batch.size, into);
    }
  }

  private record StoredBatch(
      int size, boolean twoWay, Keys sources, Keys targets, @Nullable Weights<?> weights) {}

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
  private final List<StoredBatch> batches = new ArrayList<>();
  private final String name;
  private final long expectedEdges;
  private long slabElements;
  private int slabCount;
  private int fitting = WeightType.ANY;
  private double minWeight = Double.POSITIVE_INFINITY;

  /** Makes one for that many edges, or for 0 if that is not known. */
  EdgeSpool(Namespace namespace, String name, long expectedEdges) {
    this.name = name;
    this.expectedEdges = expectedEdges;
    this.regions = new RegionGroup(namespace, "spool");
  }

  void write(EdgeBatch batch, boolean weighted) {
    int fits = weighted ? WeightType.fitting(batch.weights, batch.size) : WeightType.ANY;
    double lightest = batch.weights[0];
    for (int i = 1; i < batch.size; i++) {
      if (batch.weights[i] < lightest) {
        lightest = batch.weights[i];
      }
    }
    StoredBatch storedBatch =
        new StoredBatch(
            batch.size,
            batch.twoWay,
            append(batch.sources, batch),
            append(batch.targets, batch),
            weighted ? append(WeightType.narrowest(fits), batch) : null);
    synchronized (this) {
      batches.add(storedBatch);
      fitting &= fits;
      minWeight = Math.min(minWeight, lightest);
    }
  }

  void read(int index, EdgeBatch into, boolean withWeights) {
    StoredBatch storedBatch;
    synchronized (this) {
      storedBatch = batches.get(index);
    }
    into.size = storedBatch.size();
    into.twoWay = storedBatch.twoWay();
    storedBatch.sources().read(into.sources, into);
    storedBatch.targets().read(into.targets, into);
    if (withWeights && storedBatch.weights() != null) {
      storedBatch.weights().read(into.weights, into.size);
    } else if (withWeights) {
      Arrays.fill(into.weights, 0, into.size, 1);
    }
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
    StoredBatch storedBatch = batches.get(index);
    forget(storedBatch.sources().span().slab());
    forget(storedBatch.targets().span().slab());
    if (storedBatch.weights() != null) {
      forget(storedBatch.weights().span().slab());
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

  synchronized long edgeCount() {
    return batches.stream().mapToLong(StoredBatch::size).sum();
  }

  /** Returns the narrowest type that holds every weight, or null if no edge had one. */
  synchronized @Nullable WeightType<?> weightType() {
    return fitting == WeightType.ANY ? null : WeightType.narrowest(fitting);
  }

  synchronized double minWeight() {
    return batches.isEmpty() ? 1 : minWeight;
  }

  private Keys append(int[] keys, EdgeBatch batch) {
    KeyPacking packing = KeyPacking.of(keys, batch.size);
    packing.pack(keys, batch.size, batch.packed);
    return new Keys(packing, append(ElementType.INT, batch.packed, packing.length(batch.size)));
  }

  private <A> Weights<A> append(WeightType<A> type, EdgeBatch batch) {
    A packed = type.element().newArray(batch.size);
    for (int i = 0; i < batch.size; i++) {
      type.set(packed, i, batch.weights[i]);
    }
    return new Weights<>(type, append(type.element(), packed, batch.size));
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

  /** Frees the edges. What is known about their weights remains. */
  @Override
  public void close() {
    regions.close();
  }
}
