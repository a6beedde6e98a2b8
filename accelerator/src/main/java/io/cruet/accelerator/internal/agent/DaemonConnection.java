package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.CommandBatch;
import io.cruet.accelerator.internal.wire.DaemonSocket;
import io.cruet.accelerator.internal.wire.DeviceOp;
import io.cruet.store.internal.TimeoutScale;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.FileChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one accelerator daemon, with its shared-memory transfer buffers and a record of
 * what it holds on the device. It cannot be used after any failure other than a compile error.
 */
final class DaemonConnection implements AutoCloseable {
  /** An error that the daemon reported, with the daemon's own message. */
  static final class RefusedException extends IOException {
    private static final long serialVersionUID = 1;

    RefusedException(String reason) {
      super(reason);
    }
  }

  /** A unit of work whose input and results pass through one {@link TransferBuffer}. */
  interface Task {
    /** Writes the input to the buffer, and returns the commands for the device. */
    CommandBatch pack(TransferBuffer buffer);

    /** Reads the results from the buffer, once the device has run the commands. */
    default void unpack(TransferBuffer buffer) {}
  }

  private static final Duration REPLY_TIMEOUT = TimeoutScale.seconds(120);
  private static final long POLL_MILLIS = 200;

  final String deviceName;
  final long grantedBytes;
  final long largestBuffer;
  final DeviceMemory memory = new DeviceMemory();

  private final DaemonSocket daemonSocket;
  private final @Nullable Process daemon;
  private final List<TransferBuffer> buffers = new ArrayList<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "cruet-agent");
            thread.setDaemon(true);
            return thread;
          });
  private volatile boolean closed;

  /** Connects to a daemon. If its process is given, closing this connection kills it. */
  DaemonConnection(Path socket, @Nullable Process daemon) throws IOException {
    this.daemonSocket = new DaemonSocket(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
    this.daemon = daemon;
    try {
      DaemonSocket.Reply greeting = receive();
      if (!greeting.text().startsWith(DeviceOp.VERSION + " ")) {
        throw new RefusedException("its daemon is of another release; restart it");
      }
      String[] words = greeting.text().split(" ", 3);
      this.largestBuffer = Long.parseLong(words[1]);
      this.deviceName = words[2];
      this.grantedBytes = greeting.number();
    } catch (IOException e) {
      daemonSocket.close();
      throw e;
    }
  }

  private DaemonSocket.Reply receive() throws IOException {
    DaemonSocket.Reply reply = daemonSocket.receiveReply(REPLY_TIMEOUT);
    if (!reply.ok()) {
      throw new RefusedException(reply.text());
    }
    return reply;
  }

  /**
   * Sends commands and waits for the reply. A timeout closes the connection, as a late reply would
   * be mistaken for the next one.
   */
  DaemonSocket.Reply call(CommandBatch commands) throws IOException {
    try {
      daemonSocket.send(commands.toBytes(), REPLY_TIMEOUT);
      return receive();
    } catch (RefusedException e) {
      throw e;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  boolean isAlive() {
    try {
      return !closed && call(new CommandBatch()).ok();
    } catch (IOException e) {
      return false;
    }
  }

  /** Makes each transfer buffer at least that large. */
  void reserve(int bytes) throws IOException {
    if (buffers.isEmpty() || buffers.get(0).bytes.capacity() < bytes) {
      buffers.clear();
      for (int number = 0; number < DeviceOp.SLOTS; number++) {
        Path file = Path.of(call(new CommandBatch().map(number, bytes)).text());
        try (FileChannel channel =
            FileChannel.open(
                file,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
          buffers.add(
              new TransferBuffer(number, channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes)));
        }
      }
    }
  }

  <T> CompletableFuture<T> submit(Callable<T> work) {
    CompletableFuture<T> outcome = new CompletableFuture<>();
    try {
      threads.execute(
          () -> {
            try {
              outcome.complete(work.call());
            } catch (Throwable e) {
              outcome.completeExceptionally(e);
            }
          });
    } catch (RejectedExecutionException e) {
      outcome.completeExceptionally(new IOException("its connection has closed", e));
    }
    return outcome;
  }

  /**
   * Runs tasks in order, and returns the bytes that their commands transferred. With three tasks in
   * flight this is GX-Plug's pipeline: while the device runs one task, a background thread packs
   * the next and the calling thread unpacks the previous one. No task is unpacked after this has
   * thrown.
   */
  long run(List<? extends Task> tasks, int inFlight) throws IOException {
    Semaphore free = new Semaphore(inFlight);
    CompletableFuture<Long> downloads = submit(() -> download(tasks, free));
    try {
      for (int i = 0; i < tasks.size(); i++) {
        receive();
        tasks.get(i).unpack(buffers.get(i % DeviceOp.SLOTS).afterDownload());
        free.release();
      }
    } catch (IOException | RuntimeException | Error e) {
      close();
      outcomeOf(downloads); // If the sending thread failed first, throw its failure.
      throw e;
    }
    return outcomeOf(downloads);
  }

  private long download(List<? extends Task> tasks, Semaphore free) throws InterruptedException {
    long moved = 0;
    try {
      for (int i = 0; i < tasks.size() && !closed; ) {
        if (free.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          CommandBatch commands = buffers.get(i % DeviceOp.SLOTS).fill(tasks.get(i++));
          moved += commands.moved();
          daemonSocket.send(commands.toBytes(), REPLY_TIMEOUT);
        }
      }
    } catch (IOException e) {
      close(); // The receiving thread then fails with its own error.
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
    return moved;
  }

  /**
   * Waits for a background task, which must not outlive its job. No timeout is needed here, because
   * every wait within the task has one.
   */
  static <T> T outcomeOf(CompletableFuture<T> work) throws IOException {
    try {
      return work.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    closed = true;
    daemonSocket.close();
    threads.shutdown();
    if (daemon != null) {
      daemon.destroyForcibly();
    }
  }
}
