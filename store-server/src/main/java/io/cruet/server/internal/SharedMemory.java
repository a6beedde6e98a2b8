package io.cruet.server.internal;

import io.cruet.store.internal.wire.ExtentFile;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;

/**
 * Memory in files under {@code /dev/shm}, in a folder that only this user can enter. A lock on a
 * file there shows that its server lives.
 */
public final class SharedMemory implements OffHeapMemory.Source {
  private static final Path ROOT = Path.of("/dev/shm");
  private static final String PREFIX = "cruet-";
  private static final String LOCK = "lock";

  private final Path folder;
  private final FileChannel lock;
  private final ByteBuffer zeros = ByteBuffer.allocateDirect(1 << 18);
  private final AtomicLong serial = new AtomicLong();

  SharedMemory(String incarnation) throws IOException {
    removeAbandoned();
    this.folder =
        Files.createDirectory(
            ROOT.resolve(PREFIX + ProcessHandle.current().pid() + "-" + incarnation),
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    // The lock has its name only once it is held.
    this.lock =
        FileChannel.open(
            folder.resolve("new"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    lock.lock();
    Files.move(folder.resolve("new"), folder.resolve(LOCK));
  }

  /** Returns how much there is to be had, which is 0 on a system with no such folder. */
  public static long available() {
    return Files.isWritable(ROOT) ? ROOT.toFile().getUsableSpace() : 0;
  }

  /** Removes what this user's servers have left by being killed. */
  public static void removeAbandoned() {
    // Closing any channel on a file drops this process's lock on it, so its own are not probed.
    String own = PREFIX + ProcessHandle.current().pid() + "-";
    for (File other :
        Objects.requireNonNullElse(
            ROOT.toFile()
                .listFiles((parent, name) -> name.startsWith(PREFIX) && !name.startsWith(own)),
            new File[0])) {
      try (FileChannel probe =
          FileChannel.open(other.toPath().resolve(LOCK), StandardOpenOption.WRITE)) {
        if (probe.tryLock() != null) {
          FileUtils.deleteQuietly(other);
        }
      } catch (IOException e) {
        // It is another user's, or is just being made or removed.
      }
    }
  }

  @Override
  public String folder() {
    return folder.toString();
  }

  @Override
  public OffHeapMemory take(long bytes) throws IOException {
    Path path = folder.resolve(Long.toString(serial.incrementAndGet()));
    // Touching a page that the system cannot give is fatal, so all are claimed by writing first.
    try (FileChannel file =
        FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      for (long left = ExtentFile.HEADER_BYTES + bytes; left > 0; ) {
        left -= file.write(zeros.slice(0, (int) Math.min(left, zeros.capacity())));
      }
      return new InFile(path, new ExtentFile(path, bytes));
    } catch (IOException e) {
      Files.deleteIfExists(path);
      throw new IOException(
          ROOT + " has no room (" + e.getMessage() + "); enlarge it, or use --transport tcp", e);
    }
  }

  private record InFile(Path path, ExtentFile file) implements OffHeapMemory {
    @Override
    public List<ByteBuffer> segments() {
      return file.segments();
    }

    @Override
    public String fileName() {
      return String.valueOf(path.getFileName());
    }

    @Override
    public void setState(int state) {
      file.setState(state);
    }

    @Override
    public void release(boolean inUse) {
      try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE)) {
        Files.delete(path);
        if (!inUse) {
          channel.truncate(ExtentFile.HEADER_BYTES);
        }
      } catch (IOException e) {
        // The folder has been removed, as the server is closing.
      }
    }
  }

  @Override
  public void close() {
    FileUtils.deleteQuietly(folder.toFile());
    IOUtils.closeQuietly(lock);
  }
}
