package io.cruet.server.internal;

import io.cruet.store.internal.wire.ExtentFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** The bytes of one extent, outside the heap, in segments of {@link ExtentFile#SEGMENT_BYTES}. */
interface OffHeapMemory {
  List<ByteBuffer> segments();

  /** Returns the name of its file, or an empty string if it has none. */
  default String fileName() {
    return "";
  }

  /** Publishes the extent's state to the clients that have its file mapped. */
  default void setState(int state) {}

  /**
   * Releases the memory. With {@code inUse}, a client may still be accessing it, so its mapping
   * must stay valid.
   */
  void release(boolean inUse);

  /** Allocates off-heap memory, which is always zeroed. */
  interface Source extends AutoCloseable {
    OffHeapMemory take(long bytes) throws IOException;

    /** Returns the folder in which clients on this host find the files, or an empty string. */
    default String folder() {
      return "";
    }

    @Override
    default void close() {}
  }
}
