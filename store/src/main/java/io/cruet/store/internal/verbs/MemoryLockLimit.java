package io.cruet.store.internal.verbs;

import com.ibm.disni.verbs.IbvMr;
import com.ibm.disni.verbs.IbvPd;
import com.ibm.disni.verbs.SVCRegMr;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Checks the process's limit on locked memory ({@code ulimit -l}), against which all memory
 * registered for RDMA counts.
 */
public final class MemoryLockLimit {
  public static final String REMEDY =
      "raise it with 'ulimit -l unlimited', a memlock line in /etc/security/limits.conf, or"
          + " LimitMEMLOCK=infinity for systemd";

  private static final int CAP_IPC_LOCK = 14;

  private MemoryLockLimit() {}

  /** Returns this process's limit in bytes, or nothing if it has none or is exempt. */
  public static OptionalLong limit() {
    Matcher capabilities =
        Pattern.compile("CapEff:\\s*(\\p{XDigit}+)")
            .matcher(RdmaDevices.text(Path.of("/proc/self/status")));
    Matcher limit =
        Pattern.compile("Max locked memory\\s+(\\d+)")
            .matcher(RdmaDevices.text(Path.of("/proc/self/limits")));
    // CAP_IPC_LOCK has no effect inside a container's user namespace. That case is only
    // detected when registering memory fails.
    boolean exempt =
        capabilities.find()
            && (Long.parseUnsignedLong(capabilities.group(1), 16) >>> CAP_IPC_LOCK & 1) == 1;
    return !exempt && limit.find()
        ? OptionalLong.of(Long.parseLong(limit.group(1)))
        : OptionalLong.empty();
  }

  public static Optional<RdmaProblem> problem(long bytes) {
    return limit().stream()
        .filter(limit -> limit < bytes)
        .mapToObj(
            limit ->
                new RdmaProblem(
                    String.format(
                        Locale.ROOT,
                        "RDMA needs %,d KiB of locked memory, and the limit is %,d KiB",
                        bytes >> 10,
                        limit >> 10),
                    REMEDY))
        .findFirst();
  }

  /** Registers a buffer, which the caller must keep reachable until it has deregistered it. */
  public static IbvMr register(IbvPd domain, ByteBuffer memory, int access) throws IOException {
    SVCRegMr call = domain.regMr(memory, access);
    try {
      return call.execute().getMr();
    } catch (IOException e) {
      String limit =
          limit().stream()
              .mapToObj(bytes -> String.format(Locale.ROOT, ", of %,d KiB", bytes >> 10))
              .findFirst()
              .orElse("");
      throw new IOException(
          String.format(
              Locale.ROOT,
              "%,d KiB more cannot be registered (%s); if the limit on locked memory%s is the"
                  + " cause, %s",
              memory.capacity() >> 10,
              e.getMessage(),
              limit.isEmpty() ? "" : limit + ",",
              REMEDY),
          e);
    } finally {
      call.free();
    }
  }
}
