package io.cruet.server.internal;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.cruet.store.StoreException;
import io.cruet.store.internal.wire.ExtentFile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Allocates direct buffers, which other processes can reach only over TCP or RDMA. */
final class PrivateMemory implements OffHeapMemory.Source {
  private final long slack;
  private final AtomicLong uncollected = new AtomicLong();

  PrivateMemory(long capacity) {
    long option =
        Long.parseLong(
            ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption("MaxDirectMemorySize")
                .getValue());
    long limit = option > 0 ? option : Runtime.getRuntime().maxMemory();
    if (capacity > limit) {
      throw new StoreException(
          StoreException.Reason.FULL,
          "cannot lend "
              + (capacity >> 20)
              + " MiB, as the JVM allows "
              + (limit >> 20)
              + " MiB outside its heap; lend less, or raise that with"
              + " JAVA_OPTS=-XX:MaxDirectMemorySize=...");
    }

    this.slack = Math.max(1 << 24, capacity / 16);
  }

  @Override
  public OffHeapMemory take(long bytes) throws IOException {
    if (uncollected.get() > slack) {
      // Direct buffers are freed only by garbage collection, which this small heap seldom needs.
      uncollected.set(0);
      System.gc();
    }
    List<ByteBuffer> segments = new ArrayList<>();
    try {
      for (long start = 0; start < bytes; start += ExtentFile.SEGMENT_BYTES) {
        segments.add(
            ByteBuffer.allocateDirect((int) Math.min(ExtentFile.SEGMENT_BYTES, bytes - start)));
      }
    } catch (OutOfMemoryError e) {
      throw new IOException("the JVM gives no more; raise -XX:MaxDirectMemorySize", e);
    }
    return new OffHeapMemory() {
      @Override
      public List<ByteBuffer> segments() {
        return segments;
      }

      @Override
      public void release(boolean inUse) {
        uncollected.addAndGet(bytes);
      }
    };
  }
}
