package io.cruet.store.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Bytes that are stored and fetched whole, and messages that go through the store if they are too
 * large for ZooKeeper.
 */
public final class Parcels {
  /** Well below ZooKeeper's limit of a megabyte for a node. */
  public static final int MAX_INLINE_BYTES = 1 << 18;

  private final Namespace namespace;
  private final String sender;
  private long serial;
  private boolean spilled;

  /** Makes one sender's wrapper. A message must have been read before the next is wrapped. */
  public Parcels(Namespace namespace, String sender) {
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

  /** Returns a flag, and then the message or the name of its region. */
  public byte[] wrap(byte[] message) {
    if (spilled) {
      namespace.release(sender);
    }
    spilled = message.length > MAX_INLINE_BYTES;
    byte[] content = message;
    if (spilled) {
      String name = "parcel." + sender + "." + serial++;
      put(namespace, name, sender, message);
      content = name.getBytes(UTF_8);
    }
    return ByteBuffer.allocate(1 + content.length)
        .put((byte) (spilled ? 1 : 0))
        .put(content)
        .array();
  }

  public byte[] unwrap(byte[] wrapped) {
    byte[] content = Arrays.copyOfRange(wrapped, 1, wrapped.length);
    return wrapped[0] == 0 ? content : get(namespace, new String(content, UTF_8));
  }
}
