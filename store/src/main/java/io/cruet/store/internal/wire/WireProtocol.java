package io.cruet.store.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.StoreException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * The frames. Each is a 32-bit length of what follows, a byte, and fields. In a request the byte is
 * an {@link Op}. In a reply it is 0, or else a reason's code before a message. Replies come in the
 * order of the requests. Fields are big-endian, and elements little-endian.
 */
public final class WireProtocol {
  public static final int MAGIC = 0x43525545; // CRUE
  public static final int VERSION = 1;
  public static final int NONCE_BYTES = 32;

  /** The length, and the byte after it. */
  public static final int HEADER_BYTES = 5;

  /** The most data in one frame. It fits in a core's cache. */
  public static final int MAX_DATA_BYTES = 1 << 18;

  /**
   * The most that a frame holds beside its data, and all that it may hold before the secret is
   * proved.
   */
  public static final int MAX_FIELD_BYTES = 1 << 12;

  public static final byte OK = 0;

  private static final List<StoreException.Reason> REASONS =
      List.of(
          StoreException.Reason.REFUSED,
          StoreException.Reason.FULL,
          StoreException.Reason.MISSING,
          StoreException.Reason.EXISTS,
          StoreException.Reason.SEALED,
          StoreException.Reason.FENCED,
          StoreException.Reason.UNFINISHED,
          StoreException.Reason.UNREACHABLE);

  /** The requests, with their fields and those of their replies. */
  public enum Op {
    /**
     * Magic, version, client, nonce; the server's nonce. Its first two fields and its refusal never
     * change.
     */
    HELLO(1),
    /** The client's proof; the server's proof, its id and its folder of shared memory. */
    PROVE(2),
    /** Extent, byte offset, length; the data. */
    READ(3),
    /** Extent, byte offset, the data. */
    WRITE(4),
    /** None; bytes. */
    FREE_BYTES(5),
    /** Namespace, bytes. */
    RESERVE(6),
    /** Namespace, bytes. */
    UNRESERVE(7),
    /** Extent, namespace, bytes. */
    ALLOCATE(8),
    /** Extent; the name of its file, and whether this client may write. */
    SHARE(9),
    /** Extent. */
    SEAL(10),
    /** Client. */
    FENCE(11),
    /** Extent. */
    FREE(12),
    /** None; the address at which the server accepts queue pairs. */
    LISTENER(13),
    /**
     * The address from which this client's queue pair will connect. Its earlier one is destroyed.
     */
    EXPECT(14),
    /** Extent, whether for writing; the address and the key of each segment. */
    KEYS(15);

    private static final List<Op> ALL = List.of(values());

    private final int code;

    Op(int code) {
      this.code = code;
    }

    /** Returns the request with a code, or throws. */
    public static Op of(int code) {
      return ALL.get(code - 1);
    }

    /** Starts a request, which {@link #finish} must end. */
    public ByteBuf start(ByteBuf empty) {
      return empty.writeInt(0).writeByte(code);
    }

    public ByteBuf start() {
      return start(Unpooled.buffer(64));
    }
  }

  private WireProtocol() {}

  public static ByteBuf startReply(ByteBuf empty) {
    return empty.writeInt(0).writeByte(OK);
  }

  /** Fills in a frame's length, counting data that will follow in another buffer. */
  public static ByteBuf finish(ByteBuf frame, int following) {
    return frame.setInt(0, frame.writerIndex() - Integer.BYTES + following);
  }

  public static ByteBuf refusal(ByteBuf empty, StoreException why) {
    empty
        .writeInt(0)
        .writeByte(1 + REASONS.indexOf(why.reason()))
        .writeCharSequence(why.getMessage(), UTF_8);
    return finish(empty, 0);
  }

  /** Returns what a reply that is not {@link #OK} stands for. */
  public static StoreException failure(int code, ByteBuf message) {
    return new StoreException(
        REASONS.get(code < 1 || code > REASONS.size() ? 0 : code - 1), message.toString(UTF_8));
  }

  public static ByteBuf writeText(ByteBuf frame, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return frame.writeShort(bytes.length).writeBytes(bytes);
  }

  public static String readText(ByteBuf frame) {
    return frame.readCharSequence(frame.readUnsignedShort(), UTF_8).toString();
  }

  public static ByteBuf writeAddress(ByteBuf frame, InetSocketAddress address) {
    return frame.writeBytes(address.getAddress().getAddress()).writeShort(address.getPort());
  }

  /** Reads an IPv4 address and a port. */
  public static InetSocketAddress readAddress(ByteBuf frame) {
    return new InetSocketAddress(
        NetUtil.intToIpAddress(frame.readInt()), frame.readUnsignedShort());
  }

  /** Reads a nonce or a proof. */
  public static byte[] readToken(ByteBuf frame) {
    byte[] token = new byte[NONCE_BYTES];
    frame.readBytes(token);
    return token;
  }
}
