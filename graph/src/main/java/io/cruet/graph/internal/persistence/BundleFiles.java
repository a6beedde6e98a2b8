package io.cruet.graph.internal.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.io.output.AtomicFile;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.internal.BlobStore;
import io.cruet.store.internal.ElementCopier;
import io.cruet.store.internal.RegionName;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.zk.ClusterLink;
import io.cruet.store.internal.zk.ZooKeeperCatalog;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * Reads and writes the files of {@link RegionBundles}. A file holds a version, the number of
 * regions, each region's name, owner, type, length and elements, and a CRC-32C of all that. Only
 * the job that wrote a file reads it, so the format need not be stable across releases.
 */
final class BundleFiles {
  private static final int VERSION = 1;
  private static final int PIECE_BYTES = 1 << 20;

  private final Path folder;
  private final ClusterLink link;

  BundleFiles(Path folder, ClusterLink link) {
    this.folder = folder;
    this.link = link;
  }

  static boolean isRequest(String subject) {
    return subject.contains(",");
  }

  /**
   * Saves or loads the bundle that a request's subject names. {@code check} runs before a saved
   * file is renamed into place, and may throw to prevent that.
   */
  void serve(String subject, Runnable check) throws IOException {
    String[] words = subject.split(",", -1);
    Path file = folder.resolve(words[1]);
    Namespace namespace = link.store().namespace(words[2]);
    if (words[0].equals(RegionBundles.SAVE)) {
      List<String> lines = new String(BlobStore.get(namespace, words[3]), UTF_8).lines().toList();
      AtomicFile.removeDrafts(Files.createDirectories(folder));
      AtomicFile.writeDurably(
          file,
          out -> {
            write(namespace, lines, out);
            check.run();
          });
    } else if (Files.exists(file)) {
      read(file, namespace);
    }
  }

  private void write(Namespace namespace, List<String> lines, OutputStream file)
      throws IOException {
    CheckedOutputStream checked = new CheckedOutputStream(file, new CRC32C());
    DataOutputStream out = new DataOutputStream(checked);
    out.writeInt(VERSION);
    out.writeInt(lines.size());
    for (String line : lines) {
      String[] cells = line.split(" ", 2);
      ZooKeeperCatalog.Entry entry =
          link.catalog()
              .find(new RegionName(namespace.name(), cells[1]))
              .orElseThrow(() -> new IOException("there is no region " + cells[1]));
      long length = Math.min(Long.parseLong(cells[0]), entry.region().length());
      out.writeUTF(cells[1]);
      out.writeUTF(entry.owner());
      out.writeByte(ZooKeeperCatalog.TYPES.indexOf(entry.region().type()));
      out.writeLong(length);
      try (Region<?> region = namespace.open(cells[1], entry.region().type())) {
        copy(region, length, TransferDirection.READ, (bytes, count) -> out.write(bytes, 0, count));
      }
    }
    out.writeLong(checked.getChecksum().getValue());
  }

  private static void read(Path file, Namespace into) throws IOException {
    try (CheckedInputStream checked =
        new CheckedInputStream(new BufferedInputStream(Files.newInputStream(file)), new CRC32C())) {
      DataInputStream in = new DataInputStream(checked);
      if (in.readInt() != VERSION) {
        throw new IOException(file + " is of another version");
      }
      for (int left = in.readInt(); left > 0; left--) {
        String name = in.readUTF();
        String owner = in.readUTF();
        try (Region<?> region =
            into.allocate(name, ZooKeeperCatalog.TYPES.get(in.readByte()), in.readLong(), owner)) {
          copy(
              region,
              region.length(),
              TransferDirection.WRITE,
              (bytes, count) -> in.readFully(bytes, 0, count));
        }
      }
      if (checked.getChecksum().getValue() != in.readLong()) {
        throw new IOException(file + " is damaged");
      }
    }
  }

  /** Moves some bytes to or from the file. */
  private interface FileTransfer {
    void move(byte[] bytes, int count) throws IOException;
  }

  private static <A> void copy(
      Region<A> region, long length, TransferDirection direction, FileTransfer file)
      throws IOException {
    int size = region.type().bytes();
    int most = (int) Math.min(length, PIECE_BYTES / size);
    Mapping<A> mapping = region.map();
    A elements = region.type().newArray(most);
    byte[] bytes = new byte[most * size];
    for (long at = 0; at < length; at += most) {
      int count = (int) Math.min(most, length - at);
      if (direction == TransferDirection.READ) {
        mapping.read(at, elements, 0, count);
        ElementCopier.copy(TransferDirection.WRITE, ByteBuffer.wrap(bytes), 0, elements, 0, count);
        file.move(bytes, count * size);
      } else {
        file.move(bytes, count * size);
        ElementCopier.copy(TransferDirection.READ, ByteBuffer.wrap(bytes), 0, elements, 0, count);
        mapping.write(at, elements, 0, count);
      }
    }
  }

  /** Deletes the files of jobs that have ended, and the folder once it is empty. */
  void sweep() throws IOException {
    String[] files = folder.toFile().list();
    if (files != null) {
      List<String> wanted = link.zooKeeper().children(RegionBundles.WANTED);
      for (String file : files) {
        if (wanted.isEmpty()
            || (!file.startsWith(".") && !wanted.contains(RegionBundles.keyOf(file)))) {
          Files.deleteIfExists(folder.resolve(file));
        }
      }
      if (wanted.isEmpty()) {
        Files.deleteIfExists(folder);
      }
    }
  }
}
