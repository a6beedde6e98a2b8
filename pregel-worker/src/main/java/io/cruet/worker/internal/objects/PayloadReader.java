package io.cruet.worker.internal.objects;

import static java.util.Objects.requireNonNull;

import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Reads the payload regions that {@link PayloadBuffer} has written. A page is fetched from the
 * store when it is first needed. Many threads may fetch pages at once, but none while regions are
 * being opened or closed.
 */
public final class PayloadReader implements AutoCloseable {
  private static final int HEADER_BYTES = 2 * Long.BYTES;

  private static final class OpenRegion {
    final Region<byte[]> region;
    final Mapping<byte[]> mapping;
    long lastUsed;

    OpenRegion(Region<byte[]> region) {
      this.region = region;
      this.mapping = region.map();
    }
  }

  /** One partition's payload. Page {@code i} ends where page {@code i + 1} starts. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Payload(
      Mapping<byte[]> mapping,
      long[] starts,
      AtomicReferenceArray<byte @Nullable []> fetched,
      @Nullable Object[] @Nullable [] kept) {}

  private final Namespace job;
  private final Map<String, OpenRegion> regions = new HashMap<>();
  private final LocalMessages local = new LocalMessages();
  private final PagePool pool = new PagePool();
  private @Nullable Payload[] byPartition = {};
  private long superstep;

  public PayloadReader(Namespace job) {
    this.job = job;
  }

  /**
   * Forgets the payloads that have been opened. A partition writes to two regions in turn, and
   * opening one is a call to the store, so the regions of the last two supersteps stay open.
   */
  public void startSuperstep() {
    superstep++;
    local.startSuperstep();
    pool.clear();
    for (Payload payload : byPartition) {
      for (int i = 0; payload != null && i < payload.fetched().length(); i++) {
        byte[] page = payload.fetched().get(i);
        if (page != null) {
          pool.release(page);
        }
      }
    }
    Arrays.fill(byPartition, null);
    closeUnusedSince(superstep - 2);
  }

  /** Makes the addresses of a partition's objects refer to the region of that name. */
  public void open(int partition, String name) {
    OpenRegion open =
        regions.computeIfAbsent(name, absent -> new OpenRegion(job.open(name, ElementType.BYTE)));
    open.lastUsed = superstep;
    ByteBuffer header = read(open.mapping, 0, HEADER_BYTES);
    long id = header.getLong();
    int count = (int) header.getLong();
    long[] starts = new long[count + 1];
    starts[0] = HEADER_BYTES + (long) Long.BYTES * count;
    read(open.mapping, HEADER_BYTES, Long.BYTES * count).asLongBuffer().get(starts, 1, count);
    if (partition >= byPartition.length) {
      byPartition = Arrays.copyOf(byPartition, partition + 1);
    }
    byPartition[partition] =
        new Payload(
            open.mapping, starts, new AtomicReferenceArray<>(count), local.pagesOf(id, count));
  }

  LocalMessages local() {
    return local;
  }

  /** Returns the message at an address if this worker has kept it as an object, or else null. */
  @Nullable Object localMessage(long address) {
    Payload payload = requireNonNull(byPartition[ObjectAddress.partitionOf(address)]);
    @Nullable Object[] page = payload.kept()[ObjectAddress.pageOf(address)];
    int index = ObjectAddress.indexOf(address);
    return page != null && index < page.length ? page[index] : null;
  }

  /** Returns the page that holds an object. The array is reused in the next superstep. */
  byte[] pageOf(long address) {
    Payload payload = requireNonNull(byPartition[ObjectAddress.partitionOf(address)]);
    int index = ObjectAddress.pageOf(address);
    byte[] page = payload.fetched().get(index);
    return page != null ? page : fetch(payload, index);
  }

  private byte[] fetch(Payload payload, int index) {
    long start = payload.starts()[index];
    int length = (int) (payload.starts()[index + 1] - start);
    byte[] page = pool.take(length);
    payload.mapping().read(start, page, 0, length);
    payload.fetched().set(index, page);
    return page;
  }

  private static ByteBuffer read(Mapping<byte[]> mapping, long offset, int length) {
    byte[] bytes = new byte[length];
    mapping.read(offset, bytes, 0, length);
    return ByteBuffer.wrap(bytes);
  }

  private void closeUnusedSince(long oldest) {
    for (var each = regions.values().iterator(); each.hasNext(); ) {
      OpenRegion open = each.next();
      if (open.lastUsed < oldest) {
        each.remove();
        open.region.close();
      }
    }
  }

  @Override
  public void close() {
    Arrays.fill(byPartition, null);
    pool.clear();
    local.clear();
    closeUnusedSince(Long.MAX_VALUE);
  }
}
