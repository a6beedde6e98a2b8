package io.cruet.worker.internal.objects;

import static java.util.Objects.requireNonNull;

import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The payload regions that words point into. Threads may read at once; each page is fetched once.
 */
public final class Payloads implements AutoCloseable {
  private record Payload(
      Region<byte[]> region,
      Mapping<byte[]> mapping,
      LongArrayList bounds,
      AtomicReferenceArray<byte @Nullable []> pages) {}

  private final Namespace job;
  private @Nullable Payload[] byPartition = {};

  public Payloads(Namespace job) {
    this.job = job;
  }

  public void open(int partition, String name) {
    Region<byte[]> region = job.open(name, ElementType.BYTE);
    Mapping<byte[]> mapping = region.map();
    int count = (int) read(mapping, 0, Long.BYTES).getLong();
    long[] bounds = new long[count + 1];
    bounds[0] = (long) Long.BYTES * bounds.length;
    read(mapping, Long.BYTES, Long.BYTES * count).asLongBuffer().get(bounds, 1, count);
    byPartition = Arrays.copyOf(byPartition, Math.max(byPartition.length, partition + 1));
    byPartition[partition] =
        new Payload(region, mapping, LongArrayList.wrap(bounds), new AtomicReferenceArray<>(count));
  }

  byte[] pageOf(long word) {
    Payload payload = requireNonNull(byPartition[Pages.partitionOf(word)]);
    int index = Pages.pageOf(word);
    byte[] page = payload.pages().get(index);
    if (page == null) {
      long start = payload.bounds().getLong(index);
      page =
          read(payload.mapping(), start, (int) (payload.bounds().getLong(index + 1) - start))
              .array();
      payload.pages().set(index, page);
    }
    return page;
  }

  private static ByteBuffer read(Mapping<byte[]> mapping, long offset, int length) {
    byte[] bytes = new byte[length];
    mapping.read(offset, bytes, 0, length);
    return ByteBuffer.wrap(bytes);
  }

  /** Closes the regions that are open. Others can then be opened. */
  @Override
  public void close() {
    for (int i = 0; i < byPartition.length; i++) {
      Payload payload = byPartition[i];
      if (payload != null) {
        payload.region().close();
        byPartition[i] = null;
      }
    }
  }
}
