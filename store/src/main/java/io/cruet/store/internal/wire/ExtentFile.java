package io.cruet.store.internal.wire;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * An extent in a memory-mapped file, shared by its server and the clients on the same host. A
 * header page holds the extent's state, and the data follows it.
 *
 * <p>Java cannot unmap a file on demand, so a server frees the memory by truncating the file to its
 * header. Clients must therefore check the state before they touch the data.
 */
public final class ExtentFile {
  public static final int HEADER_BYTES = 4096;

  /**
   * An extent is mapped in segments of this size, because a buffer's length is an int. No chunk
   * spans two segments.
   */
  public static final int SEGMENT_BYTES = 1 << 30;

  public static final int OPEN = 0;
  public static final int SEALED = 1;

  /** The extent has been moved to another file or freed. A client must ask the server which. */
  public static final int GONE = 2;

  private static final VarHandle STATE =
      MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

  private final ByteBuffer header;
  private final List<ByteBuffer> segments = new ArrayList<>();

  public ExtentFile(Path path, long bytes) throws IOException {
    // Do not map the data of a freed extent, as that would extend the truncated file again.
    try (RandomAccessFile file =
        new RandomAccessFile(path.toFile(), Files.exists(path) ? "rw" : "r")) {
      FileChannel channel = file.getChannel();
      this.header = channel.map(FileChannel.MapMode.READ_WRITE, 0, HEADER_BYTES);
      for (long start = 0; start < bytes && state() != GONE; start += SEGMENT_BYTES) {
        segments.add(
            channel.map(
                FileChannel.MapMode.READ_WRITE,
                HEADER_BYTES + start,
                Math.min(SEGMENT_BYTES, bytes - start)));
      }
    }
  }

  public int state() {
    return (int) STATE.getVolatile(header, 0);
  }

  public void setState(int state) {
    STATE.setVolatile(header, 0, state);
  }

  public List<ByteBuffer> segments() {
    return segments;
  }
}
