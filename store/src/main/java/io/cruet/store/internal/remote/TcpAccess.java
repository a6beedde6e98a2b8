package io.cruet.store.internal.remote;

import io.cruet.store.internal.Completions;
import io.cruet.store.internal.Elements;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.Operation;
import io.cruet.store.internal.trust.TransportKind;
import io.cruet.store.internal.wire.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;

/** The data path to an extent over TCP. The server checks every request. */
record TcpAccess<A>(RemoteConnection server, long extent, int elementBytes)
    implements ExtentAccess<A> {
  static final int REQUEST_FIELD_BYTES = 32;

  /** A transfer up to this size, which its caller waits for, goes over a {@link Line}. */
  private static final int SMALL_BYTES = 1 << 14;

  /** Where in an extent a transfer starts, in elements. */
  record Place(long extent, long offset, int elementBytes) {
    ByteBuf request(Operation operation, ByteBuf empty, Object array, int at, int count) {
      int bytes = count * elementBytes;
      ByteBuf request =
          (operation == Operation.READ ? Wire.Op.READ : Wire.Op.WRITE)
              .start(empty)
              .writeLong(extent)
              .writeLong(offset * elementBytes);
      if (operation == Operation.READ) {
        return request.writeInt(bytes);
      }
      Elements.copy(
          operation, request.nioBuffer(request.writerIndex(), bytes), 0, array, at, count);
      return request.writerIndex(request.writerIndex() + bytes);
    }
  }

  @Override
  public void start(
      Operation operation, long offset, A array, int at, int count, Completions completions) {

    int most = Wire.MAX_DATA_BYTES / elementBytes;
    for (int done = 0; done < count; done += most) {
      server
          .pipe(done / most)
          .start(
              operation,
              new Place(extent, offset + done, elementBytes),
              array,
              at + done,
              Math.min(most, count - done),
              completions);
    }
  }

  @Override
  public void transfer(Operation operation, long offset, A array, int at, int count) {
    if (count > SMALL_BYTES / elementBytes) {
      ExtentAccess.super.transfer(operation, offset, array, at, count);
      return;
    }
    ByteBuf empty =
        Unpooled.buffer(
            REQUEST_FIELD_BYTES + (operation == Operation.WRITE ? count * elementBytes : 0));
    ByteBuf reply =
        server.call(
            new Place(extent, offset, elementBytes).request(operation, empty, array, at, count));
    if (operation == Operation.READ) {
      Elements.copy(operation, reply.nioBuffer(), 0, array, at, count);
    }
  }

  @Override
  public TransportKind transport() {
    return TransportKind.TCP;
  }
}
