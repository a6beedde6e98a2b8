package io.cruet.accelerator.internal.agent;

import io.cruet.accelerator.internal.wire.Line;
import io.cruet.accelerator.internal.wire.Op;
import io.cruet.accelerator.internal.wire.Script;
import io.cruet.store.internal.Patience;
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
 * A connection to one daemon, with its shared memory and what it holds on the device. After any
 * failure but to compile, it is of no use.
 */
final class Link implements AutoCloseable {
  /** The daemon's no, in its own words. */
  static final class Refusal extends IOException {
    private static final long serialVersionUID = 1;

    Refusal(String reason) {
      super(reason);
    }
  }

  /** Work that passes through one slot of shared memory. */
  interface Task {
    /** Fills the slot, and says what the device is to do. */
    Script pack(Slot slot);

    /** Takes the results from the slot. */
    default void unpack(Slot slot) {}
  }

  private static final Duration TO_ANSWER = Patience.seconds(120);
  private static final long POLL_MILLIS = 200;

  final String deviceName;
  final long grantedBytes;
  final long largestBuffer;
  final DeviceMemory memory = new DeviceMemory();

  private final Line line;
  private final @Nullable Process daemon;
  private final List<Slot> slots = new ArrayList<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "cruet-agent");
            thread.setDaemon(true);
            return thread;
          });
  private volatile boolean closed;

  /** Connects, and takes over the daemon's process if that is given. */
  Link(Path socket, @Nullable Process daemon) throws IOException {
    this.line = new Line(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
    this.daemon = daemon;
    try {
      Line.Reply greeting = receive();
      if (!greeting.text().startsWith(Op.VERSION + " ")) {
        throw new Refusal("its daemon is of another release; restart it");
      }
      String[] words = greeting.text().split(" ", 3);
      this.largestBuffer = Long.parseLong(words[1]);
      this.deviceName = words[2];
      this.grantedBytes = greeting.number();
    } catch (IOException e) {
      line.close();
      throw e;
    }
  }

  private Line.Reply receive() throws IOException {
    Line.Reply reply = line.receiveReply(TO_ANSWER);
    if (!reply.ok()) {
      throw new Refusal(reply.text());
    }
    return reply;
  }

  /** A reply that does not come closes the link, or it might be taken for the next one. */
  Line.Reply call(Script script) throws IOException {
    try {
      line.send(script.toBytes(), TO_ANSWER);
      return receive();
    } catch (Refusal e) {
      throw e;
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  boolean isAlive() {
    try {
      return !closed && call(new Script()).ok();
    } catch (IOException e) {
      return false;
    }
  }

  /** Makes each slot at least that large. */
  void reserve(int bytes) throws IOException {
    if (slots.isEmpty() || slots.get(0).bytes.capacity() < bytes) {
      slots.clear();
      for (int number = 0; number < Op.SLOTS; number++) {
        Path file = Path.of(call(new Script().map(number, bytes)).text());
        try (FileChannel channel =
            FileChannel.open(
                file,
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
          slots.add(new Slot(number, channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes)));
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
   * Runs tasks in order, and returns the bytes that their scripts moved. With three in flight it is
   * GX-Plug's pipeline: while the device computes in one slot, another thread downloads into the
   * next, and this one uploads from the last. When it throws, no more is uploaded.
   */
  long run(List<? extends Task> tasks, int inFlight) throws IOException {
    Semaphore free = new Semaphore(inFlight);
    CompletableFuture<Long> downloads = submit(() -> download(tasks, free));
    try {
      for (int i = 0; i < tasks.size(); i++) {
        receive();
        tasks.get(i).unpack(slots.get(i % Op.SLOTS).afterDownload());
        free.release();
      }
    } catch (IOException | RuntimeException | Error e) {
      close();
      outcomeOf(downloads); // If the download failed first, that is the cause.
      throw e;
    }
    return outcomeOf(downloads);
  }

  private long download(List<? extends Task> tasks, Semaphore free) throws InterruptedException {
    long moved = 0;
    try {
      for (int i = 0; i < tasks.size() && !closed; ) {
        if (free.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          Script script = slots.get(i % Op.SLOTS).fill(tasks.get(i++));
          moved += script.moved();
          line.send(script.toBytes(), TO_ANSWER);
        }
      }
    } catch (IOException e) {
      close(); // The uploader finds out for itself.
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
    return moved;
  }

  /**
   * Waits for work of its own threads, which must not outlast its job. It ends by itself, as each
   * of its waits has a deadline.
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
    line.close();
    threads.shutdown();
    if (daemon != null) {
      daemon.destroyForcibly();
    }
  }
}
