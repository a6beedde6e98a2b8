package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.Completions;
import io.cruet.store.internal.Descriptor;
import io.cruet.store.internal.Elements;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.Operation;
import io.cruet.store.internal.trust.TransportKind;
import io.cruet.store.internal.wire.ExtentFile;
import io.cruet.store.internal.wire.Wire;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.file.Path;

/**
 * The data path to an extent on this host: a copy to or from its mapped file.
 *
 * <p>A mapping cannot be revoked, so to fence a client the server moves the extent to a new file. A
 * transfer that finds its file gone, before or after the copy, asks for the new one and starts
 * again. A fenced client is then told, and what it wrote meanwhile lies in a file that nobody
 * reads.
 */
final class SharedAccess<A> implements ExtentAccess<A> {
  private record View(ExtentFile file, boolean writable) {}

  private final RemoteConnection server;
  private final Path folder;
  private final Descriptor region;
  private final long bytes;
  private volatile View view;

  SharedAccess(RemoteConnection server, Path folder, Descriptor region, long length) {
    this.server = server;
    this.folder = folder;
    this.region = region;
    this.bytes = length * region.type().bytes();
    this.view = open();
  }

  private View open() {
    ByteBuf reply = server.call(Wire.Op.SHARE.start().writeLong(region.id()));
    Path file = folder.resolve(Wire.readText(reply));
    try {
      return new View(new ExtentFile(file, bytes), reply.readBoolean());
    } catch (IOException e) {
      throw new StoreException(
          StoreException.Reason.MISSING,
          "the shared memory of region " + region.name() + " cannot be mapped: " + e.getMessage(),
          e);
    }
  }

  @Override
  public void start(
      Operation operation, long offset, A array, int at, int count, Completions completions) {
    transfer(operation, offset, array, at, count);
  }

  @Override
  public void transfer(Operation operation, long offset, A array, int at, int count) {
    long start = offset * region.type().bytes();
    for (View current = view; ; view = current = open()) {
      int state = current.file().state();
      if (state != ExtentFile.GONE) {
        if (operation == Operation.WRITE) {
          checkWritable(current, state);
        }
        Elements.copy(
            operation,
            current.file().segments().get((int) (start / ExtentFile.SEGMENT_BYTES)),
            (int) (start % ExtentFile.SEGMENT_BYTES),
            array,
            at,
            count);
        VarHandle.fullFence();
        if (current.file().state() != ExtentFile.GONE) {
          return;
        }
      }
    }
  }

  private void checkWritable(View current, int state) {
    if (state == ExtentFile.SEALED) {
      throw new StoreException(
          StoreException.Reason.SEALED, "region " + region.name() + " is sealed");
    } else if (!current.writable()) {
      throw new StoreException(
          StoreException.Reason.FENCED,
          "client " + server.client() + " is fenced, and cannot write to region " + region.name());
    }
  }

  @Override
  public TransportKind transport() {
    return TransportKind.SHM;
  }
}
