package io.cruet.store.internal.remote;

import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.wire.ExtentFile;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes an extent with one-sided RDMA operations. The remote key for writing is
 * requested at the first write.
 */
final class RdmaAccess<A> implements ExtentAccess<A> {
  /** A segment's address in its server, and the remote key (rkey) that grants access to it. */
  record Key(long address, int value) {}

  private final RemoteConnection server;
  private final RdmaChannel channel;
  private final RegionDescriptor region;
  private volatile @Nullable List<Key> reading;
  private volatile @Nullable List<Key> writing;

  RdmaAccess(RemoteConnection server, RdmaChannel channel, RegionDescriptor region) {
    this.server = server;
    this.channel = channel;
    this.region = region;
    this.reading = requestKeys(TransferDirection.READ);
  }

  int elementBytes() {
    return region.type().bytes();
  }

  /**
   * Returns the key of the segment that holds a byte offset. This may send a request to the server,
   * which may refuse it.
   */
  Key keyAt(TransferDirection direction, long byteOffset) {
    List<Key> keys = direction == TransferDirection.READ ? reading : writing;
    if (keys == null) {
      keys = requestKeys(direction);
      if (direction == TransferDirection.READ) {
        reading = keys;
      } else {
        writing = keys;
      }
    }
    return keys.get((int) (byteOffset / ExtentFile.SEGMENT_BYTES));
  }

  /** Drops the keys, as one may have been revoked. */
  void forgetKeys() {
    reading = null;
    writing = null;
  }

  private List<Key> requestKeys(TransferDirection direction) {
    ByteBuf reply =
        server.call(
            WireProtocol.Op.KEYS
                .start()
                .writeLong(region.id())
                .writeBoolean(direction == TransferDirection.WRITE));
    List<Key> keys = new ArrayList<>();
    while (reply.isReadable()) {
      keys.add(new Key(reply.readLong(), reply.readInt()));
    }
    return keys;
  }

  @Override
  public void start(
      TransferDirection direction,
      long offset,
      A array,
      int at,
      int count,
      CompletionCounter completions) {
    channel.start(this, direction, offset, array, at, count, completions);
    channel.wakePoller();
  }

  @Override
  public void transfer(TransferDirection direction, long offset, A array, int at, int count) {
    CompletionCounter completions = CompletionCounter.ofThisThread();
    channel.start(this, direction, offset, array, at, count, completions);
    channel.spin(completions);
    completions.await(CompletionCounter.DEADLINE);
  }

  @Override
  public TransportKind transport() {
    return TransportKind.RDMA;
  }
}
