package io.cruet.store.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.StoreException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Stores byte arrays as whole regions. An instance also wraps one sender's messages for ZooKeeper:
 * a small message is carried inline, and a large one is written to a region and replaced by that
 * region's name.
 */
public final class BlobStore {
  /** Well below ZooKeeper's limit of a megabyte for a node. */
  public static final int MAX_INLINE_BYTES = 1 << 18;

  private final Namespace namespace;
  private final String sender;
  private long serial;

  /** The regions that hold the last two messages. An empty string stands for an inline message. */
  private final Deque<String> recent = new ArrayDeque<>(List.of("", ""));

  /**
   * Creates the wrapper for one sender. The sender's name must be unique, as it prefixes the names
   * and owners of its regions. A message's region is released once two more messages have been
   * wrapped.
   */
  public BlobStore(Namespace namespace, String sender) {
    this.namespace = namespace;
    this.sender = sender;
  }

  public static void put(Namespace namespace, String name, String owner, byte[] bytes) {
    try (Region<byte[]> region = namespace.allocate(name, ElementType.BYTE, bytes.length, owner)) {
      region.map().write(0, bytes, 0, bytes.length);
    }
  }

  public static byte[] get(Namespace namespace, String name) {
    try (Region<byte[]> region = namespace.open(name, ElementType.BYTE)) {
      byte[] bytes = new byte[(int) region.length()];
      region.map().read(0, bytes, 0, bytes.length);
      return bytes;
    }
  }

  /** Returns a region's bytes, or nothing if there is no such region. */
  public static Optional<byte[]> find(Namespace namespace, String name) {
    return namespace.regions().contains(name)
        ? Optional.of(get(namespace, name))
        : Optional.empty();
  }

  /** Wraps a small message inline, without using the store. */
  public static byte[] inline(byte[] message) {
    return flagged(false, message);
  }

  /**
   * Returns a flag byte, followed by either the message or the name of the region that holds it.
   */
  public byte[] wrap(byte[] message) {
    if (!recent.element().isEmpty()) {
      namespace.release(recent.element());
    }
    boolean spilled = message.length > MAX_INLINE_BYTES;
    String name = spilled ? sender + ".parcel." + serial++ : "";
    if (spilled) {
      put(namespace, name, name, message);
    }
    recent.remove();
    recent.add(name);
    return flagged(spilled, spilled ? name.getBytes(UTF_8) : message);
  }

  private static byte[] flagged(boolean spilled, byte[] content) {
    return ByteBuffer.allocate(1 + content.length)
        .put((byte) (spilled ? 1 : 0))
        .put(content)
        .array();
  }

  /**
   * Unwraps a message, or returns nothing if its region has been released in favour of later
   * messages.
   */
  public Optional<byte[]> unwrapIfKept(byte[] wrapped) {
    try {
      return Optional.of(unwrap(wrapped));
    } catch (StoreException e) {
      if (namespace.regions().contains(new String(wrapped, 1, wrapped.length - 1, UTF_8))) {
        throw e;
      }
      return Optional.empty();
    }
  }

  public byte[] unwrap(byte[] wrapped) {
    byte[] content = Arrays.copyOfRange(wrapped, 1, wrapped.length);
    return wrapped[0] == 0 ? content : get(namespace, new String(content, UTF_8));
  }
}
