package io.cruet.store.internal.remote;

import io.cruet.store.internal.Completions;
import io.cruet.store.internal.Descriptor;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.Operation;
import io.cruet.store.internal.trust.TransportKind;
import io.cruet.store.internal.wire.ExtentFile;
import io.cruet.store.internal.wire.Wire;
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
  private final RdmaPipe pipe;
  private final Descriptor region;
  private volatile @Nullable List<Key> reading;
  private volatile @Nullable List<Key> writing;

  RdmaAccess(RemoteConnection server, RdmaPipe pipe, Descriptor region) {
    this.server = server;
    this.pipe = pipe;
    this.region = region;
    this.reading = ask(Operation.READ);
  }

  int elementBytes() {
    return region.type().bytes();
  }

  /** Returns the key for a byte. The server may have to be asked, and may refuse. */
  Key keyAt(Operation operation, long byteOffset) {
    List<Key> keys = operation == Operation.READ ? reading : writing;
    if (keys == null) {
      keys = ask(operation);
      if (operation == Operation.READ) {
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

  private List<Key> ask(Operation operation) {
    ByteBuf reply =
        server.call(
            Wire.Op.KEYS.start().writeLong(region.id()).writeBoolean(operation == Operation.WRITE));
    List<Key> keys = new ArrayList<>();
    while (reply.isReadable()) {
      keys.add(new Key(reply.readLong(), reply.readInt()));
    }
    return keys;
  }

  @Override
  public void start(
      Operation operation, long offset, A array, int at, int count, Completions completions) {
    pipe.start(this, operation, offset, array, at, count, completions);
    pipe.attend();
  }

  @Override
  public void transfer(Operation operation, long offset, A array, int at, int count) {
    Completions completions = Completions.ofThisThread();
    pipe.start(this, operation, offset, array, at, count, completions);
    pipe.spin(completions);
    completions.await(Completions.DEADLINE);
  }

  @Override
  public TransportKind transport() {
    return TransportKind.RDMA;
  }
}
