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
 * The data path to an extent by one-sided verbs. The key for writing is asked for at the first
 * write.
 */
final class RdmaAccess<A> implements ExtentAccess<A> {
  /** Where a segment lies in its server, and what opens it. */
  record Key(long address, int value) {}

  private final RemoteConnection server;
  private final RdmaChannel pipe;
  private final RegionDescriptor region;
  private volatile @Nullable List<Key> reading;
  private volatile @Nullable List<Key> writing;

  RdmaAccess(RemoteConnection server, RdmaChannel pipe, RegionDescriptor region) {
    this.server = server;
    this.pipe = pipe;
    this.region = region;
    this.reading = ask(TransferDirection.READ);
  }

  int elementBytes() {
    return region.type().bytes();
  }

  /** Returns the key for a byte. The server may have to be asked, and may refuse. */
  Key keyAt(TransferDirection direction, long byteOffset) {
    List<Key> keys = direction == TransferDirection.READ ? reading : writing;
    if (keys == null) {
      keys = ask(direction);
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

  private List<Key> ask(TransferDirection direction) {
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
    pipe.start(this, direction, offset, array, at, count, completions);
    pipe.attend();
  }

  @Override
  public void transfer(TransferDirection direction, long offset, A array, int at, int count) {
    CompletionCounter completions = CompletionCounter.ofThisThread();
    pipe.start(this, direction, offset, array, at, count, completions);
    pipe.spin(completions);
    completions.await(CompletionCounter.DEADLINE);
  }

  @Override
  public TransportKind transport() {
    return TransportKind.RDMA;
  }
}
