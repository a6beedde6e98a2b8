package io.cruet.server.internal;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import io.cruet.store.StoreException;
import io.cruet.store.internal.verbs.MemoryLockLimit;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Registers memory with the RDMA device, and revokes the resulting remote keys. It is safe for any
 * number of threads.
 */
final class MemoryRegistry {
  private static final int REMEMBERED = 1 << 12;

  /**
   * The keys to one extent, one for each segment. Holding the buffers keeps their memory from being
   * reused.
   */
  final class Keys {
    @SuppressWarnings("unused")
    private final List<ByteBuffer> segments;

    private final List<IbvMr> regions = new ArrayList<>();

    private Keys(List<ByteBuffer> segments) {
      this.segments = segments;
    }

    void writeTo(ByteBuf reply) {
      regions.forEach(region -> reply.writeLong(region.getAddr()).writeInt(region.getRkey()));
    }

    /** Revokes the keys. Once this returns, no access that uses them is in progress. */
    void revoke() {
      regions.forEach(MemoryRegistry.this::deregister);
    }
  }

  private record Revoked(int key, long start, long end) {}

  private final IbvPd domain;
  private final Deque<Revoked> revoked = new ArrayDeque<>();

  MemoryRegistry(IbvPd domain) {
    this.domain = domain;
  }

  /**
   * Registers an extent's segments. A writable key also allows reads, which a writer needs in order
   * to confirm that its writes are visible.
   */
  Keys register(List<ByteBuffer> segments, boolean writable) {
    int access =
        IbvMr.IBV_ACCESS_REMOTE_READ
            | (writable ? IbvMr.IBV_ACCESS_LOCAL_WRITE | IbvMr.IBV_ACCESS_REMOTE_WRITE : 0);
    Keys keys = new Keys(segments);
    Keys rejected = new Keys(segments);
    try {
      while (keys.regions.size() < segments.size()) {
        IbvMr region = MemoryLockLimit.register(domain, segments.get(keys.regions.size()), access);
        (matchesRevokedKey(region) ? rejected : keys).regions.add(region);
      }
      return keys;
    } catch (IOException e) {
      keys.revoke();
      throw new StoreException(
          StoreException.Reason.REFUSED, "in a memory server, " + e.getMessage(), e);
    } finally {
      rejected.revoke();
    }
  }

  /**
   * Returns whether a new registration has both the key and an address of a revoked one. Devices
   * reuse keys and allocators reuse addresses, and both at once would let a stale client reach a
   * new extent.
   */
  private synchronized boolean matchesRevokedKey(IbvMr region) {
    return revoked.stream()
        .anyMatch(
            old ->
                old.key() == region.getRkey()
                    && old.start() < region.getAddr() + region.getLength()
                    && region.getAddr() < old.end());
  }

  private void deregister(IbvMr region) {
    synchronized (this) {
      revoked.add(
          new Revoked(region.getRkey(), region.getAddr(), region.getAddr() + region.getLength()));
      if (revoked.size() > REMEMBERED) {
        revoked.remove();
      }
    }
    try {
      region.deregMr().execute();
    } catch (IOException e) {
      throw new StoreException(
          StoreException.Reason.UNFINISHED,
          "a memory server cannot revoke a key: " + e.getMessage(),
          e);
    }
  }
}
