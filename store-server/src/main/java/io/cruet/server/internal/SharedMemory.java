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
 * Allocates extents as files under {@code /dev/shm}, in a folder that only this user can enter. The
 * server locks a file in that folder, so that others can tell whether it is still running.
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
    // Rename the file only once it is locked, so nobody takes the folder for abandoned.
    this.lock =
        FileChannel.open(
            folder.resolve("new"), StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    lock.lock();
    Files.move(folder.resolve("new"), folder.resolve(LOCK));
  }

  /** Returns the free bytes in {@code /dev/shm}, or 0 if it is missing or not writable. */
  public static long available() {
    return Files.isWritable(ROOT) ? ROOT.toFile().getUsableSpace() : 0;
  }

  /** Removes the folders that this user's killed servers have left behind. */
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
    // Touching a mapped page that tmpfs cannot supply is fatal, so write every page first.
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
