package io.cruet.accelerator.internal.daemon;

import io.cruet.accelerator.internal.wire.DaemonSocket;
import io.cruet.accelerator.internal.wire.DeviceOp;
import io.cruet.graph.BadInputException;
import io.cruet.store.internal.HealthStatus;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Serves one OpenCL device to agents of the same user over a Unix socket, from construction until
 * it is closed. Each agent gets an equal part of the device's memory.
 */
public final class AcceleratorDaemon implements AutoCloseable, HealthStatus {
  public static final int MAX_AGENTS = 64;

  /** Starts the line that {@link #main} prints once it listens. */
  public static final String READY = "ready: ";

  private static final Duration SEND_TIMEOUT = Duration.ofSeconds(30);

  /** An idle agent is dropped after this long, and connects again for its next job. */
  private static final Duration IDLE = Duration.ofDays(30);

  /** The driver needs some of the device's memory itself. */
  private static final double USABLE = 0.8;

  private final Device device;
  private final Path socket;
  private final long grant;
  private final int agents;
  private final Semaphore permits;
  private final ServerSocketChannel listener;
  private final Set<DaemonSocket> sockets = ConcurrentHashMap.newKeySet();

  /**
   * Opens a device and starts listening.
   *
   * @param number the device's index, or -1 for the best one
   * @param bytes how much device memory to offer, or 0 for nearly all of it
   * @param agents how many agents may be connected at once
   */
  public AcceleratorDaemon(Path socket, int number, long bytes, int agents) {
    if (agents < 1 || agents > MAX_AGENTS) {
      throw new BadInputException("--agents must be from 1 to " + MAX_AGENTS + ", not " + agents);
    }
    this.device = new Device(number);
    this.socket = socket;
    this.grant =
        Math.min(bytes > 0 ? bytes : Long.MAX_VALUE, (long) (USABLE * device.info.bytes()))
            / agents;
    this.agents = agents;
    this.permits = new Semaphore(agents);
    this.listener = listen(socket);
    start(this::accept);
  }

  /** Runs a daemon for the process that started this one, until that closes standard input. */
  public static void main(String[] arguments) throws IOException {
    try (AcceleratorDaemon daemon = new AcceleratorDaemon(Path.of(arguments[0]), -1, 0, 1)) {
      System.out.println(READY + daemon.deviceName());
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (BadInputException e) {
      System.out.println(e.getMessage());
    }
  }

  public String deviceName() {
    return device.info.name();
  }

  @Override
  public boolean isAlive() {
    return listener.isOpen();
  }

  @Override
  public List<Metric> metrics() {
    return List.of(
        Metric.gauge(
            "cruet.accelerator.agents",
            "Workers that it serves",
            () -> agents - permits.availablePermits()),
        Metric.gauge(
            "cruet.accelerator.granted.bytes", "Device memory for each of them", () -> grant));
  }

  private static ServerSocketChannel listen(Path socket) {
    UnixDomainSocketAddress address = UnixDomainSocketAddress.of(socket);
    try {
      if (Files.exists(socket)
          && Files.readAttributes(socket, BasicFileAttributes.class).isOther()
          && isAbandoned(address)) {
        Files.delete(socket);
      }
      ServerSocketChannel listener =
          ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(address);
      Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
      return listener;
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on "
              + socket
              + " ("
              + e.getMessage()
              + "); name a new file with a path of under 100 characters",
          e);
    }
  }

  private static boolean isAbandoned(UnixDomainSocketAddress address) throws IOException {
    try {
      SocketChannel.open(address).close();
      return false;
    } catch (ConnectException e) {
      return true;
    }
  }

  private static void start(Runnable work) {
    Thread thread = new Thread(work, "cruet-accelerator");
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() {
    while (listener.isOpen()) {
      try {
        DaemonSocket daemonSocket = new DaemonSocket(listener.accept());
        start(() -> serve(daemonSocket));
      } catch (IOException otherUserOrClosed) {
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
      }
    }
  }

  private void serve(DaemonSocket daemonSocket) {
    sockets.add(daemonSocket);
    try (daemonSocket) {
      // Wait briefly, as an agent that has just left may not have released its permit yet.
      if (!permits.tryAcquire(1, TimeUnit.SECONDS)) {
        daemonSocket.send(
            new DaemonSocket.Reply(
                false,
                0,
                "it has " + agents + " agents already, which is its limit; raise its --agents"),
            SEND_TIMEOUT);
        return;
      }
      try (CommandInterpreter interpreter = new CommandInterpreter(device)) {
        daemonSocket.send(
            new DaemonSocket.Reply(
                true,
                grant,
                DeviceOp.VERSION + " " + device.info.largestBuffer() + " " + deviceName()),
            SEND_TIMEOUT);
        while (listener.isOpen()) {
          daemonSocket.send(interpreter.run(daemonSocket.receive(IDLE)), SEND_TIMEOUT);
        }
      } finally {
        permits.release();
      }
    } catch (IOException | InterruptedException agentHasLeft) {
      // All that it held has been freed.
    } finally {
      sockets.remove(daemonSocket);
    }
  }

  @Override
  public void close() {
    try {
      listener.close();
      sockets.forEach(DaemonSocket::close);
      Files.deleteIfExists(socket);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
