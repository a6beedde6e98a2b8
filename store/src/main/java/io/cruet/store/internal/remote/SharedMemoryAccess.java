package io.cruet.store.internal.remote;

import io.cruet.store.StoreException;
import io.cruet.store.internal.CompletionCounter;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.ExtentAccess;
import io.cruet.store.internal.RegionDescriptor;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.wire.ExtentFile;
import io.cruet.store.internal.wire.WireProtocol;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.lang.invoke.VarHandle;
import java.nio.file.Path;

/**
 * Reads and writes an extent on this host by copying to or from its memory-mapped file.
 *
 * <p>A memory mapping cannot be revoked, so the server fences a client by moving the extent to a
 * new file. A transfer that finds its file marked as gone, before or after the copy, asks for the
 * new file and starts again. A fenced client learns then that it may not write, and anything it
 * wrote meanwhile went to a file that nobody reads.
 */
final class SharedMemoryAccess<A> implements ExtentAccess<A> {
  private record View(ExtentFile file, boolean writable) {}

  private final RemoteConnection server;
  private final Path folder;
  private final RegionDescriptor region;
  private final long bytes;
  private volatile View view;

  SharedMemoryAccess(RemoteConnection server, Path folder, RegionDescriptor region, long length) {
    this.server = server;
    this.folder = folder;
    this.region = region;
    this.bytes = length * region.type().bytes();
    this.view = open();
  }

  private View open() {
    ByteBuf reply = server.call(WireProtocol.Op.SHARE.start().writeLong(region.id()));
    Path file = folder.resolve(WireProtocol.readText(reply));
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
      TransferDirection direction,
      long offset,
      A array,
      int at,
      int count,
      CompletionCounter completions) {
    transfer(direction, offset, array, at, count);
  }

  @Override
  public void transfer(TransferDirection direction, long offset, A array, int at, int count) {
    long start = offset * region.type().bytes();
    for (View current = view; ; view = current = open()) {
      int state = current.file().state();
      if (state != ExtentFile.GONE) {
        if (direction == TransferDirection.WRITE) {
          checkWritable(current, state);
        }
        ElementCopier.copy(
            direction,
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
