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

  /** Tells clients that have it mapped. */
  default void setState(int state) {}

  /**
   * Gives it back. With {@code inUse}, somebody may still be touching it, who must not come to
   * harm.
   */
  void release(boolean inUse);

  /** Where memory comes from. It is always fresh, and so zeroed. */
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
