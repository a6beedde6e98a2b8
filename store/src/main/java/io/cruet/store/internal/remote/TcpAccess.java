package io.cruet.store.internal.remote;

import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/**
 * Reads and writes an extent over TCP. The server checks every request for bounds, seals and
 * fences.
 */
record TcpAccess<A>(RemoteConnection server, long extent, int elementBytes)
    implements ExtentAccess<A> {
  static final int REQUEST_FIELD_BYTES = 32;

  /** Synchronous transfers up to this size use a {@link BlockingConnection}. */
  private static final int SMALL_BYTES = 1 << 14;

  /** Where in an extent a transfer starts, in elements. */
  record Position(long extent, long offset, int elementBytes) {
    ByteBuf request(TransferDirection direction, ByteBuf empty, Object array, int at, int count) {
      int bytes = count * elementBytes;
      ByteBuf request =
          (direction == TransferDirection.READ ? WireProtocol.Op.READ : WireProtocol.Op.WRITE)
              .start(empty)
              .writeLong(extent)
              .writeLong(offset * elementBytes);
      if (direction == TransferDirection.READ) {
        return request.writeInt(bytes);
      }
      ElementCopier.copy(
          direction, request.nioBuffer(request.writerIndex(), bytes), 0, array, at, count);
      return request.writerIndex(request.writerIndex() + bytes);
    }
  }

  @Override
  public void start(
      TransferDirection direction,
      long offset,
      A array,
      int at,
      int count,
      CompletionCounter completions) {

    int most = WireProtocol.MAX_DATA_BYTES / elementBytes;
    for (int done = 0; done < count; done += most) {
      server
          .pipeline(done / most)
          .start(
              direction,
              new Position(extent, offset + done, elementBytes),
              array,
              at + done,
              Math.min(most, count - done),
              completions);
    }
  }

  @Override
  public void transfer(TransferDirection direction, long offset, A array, int at, int count) {
    if (count > SMALL_BYTES / elementBytes) {
      ExtentAccess.super.transfer(direction, offset, array, at, count);
      return;
    }
    ByteBuf empty =
        Unpooled.buffer(
            REQUEST_FIELD_BYTES
                + (direction == TransferDirection.WRITE ? count * elementBytes : 0));
    ByteBuf reply =
        server.call(
            new Position(extent, offset, elementBytes).request(direction, empty, array, at, count));
    if (direction == TransferDirection.READ) {
      ElementCopier.copy(direction, reply.nioBuffer(), 0, array, at, count);
    }
  }

  @Override
  public TransportKind transport() {
    return TransportKind.TCP;
  }
}
