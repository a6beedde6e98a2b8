package io.cruet.store.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.store.StoreException;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;

/**
 * The TCP protocol between clients and memory servers. A frame is a 32-bit length of what follows,
 * one code byte, and the fields. In a request the code is an {@link Op}. In a reply it is 0 for
 * success, or else the code of a failure reason, followed by a message. Replies come in the order
 * of the requests. Fields are big-endian, and region elements are little-endian.
 */
public final class WireProtocol {
  public static final int MAGIC = 0x43525545; // CRUE
  public static final int VERSION = 1;
  public static final int NONCE_BYTES = 32;

  /** The size of a frame's length and code. */
  public static final int HEADER_BYTES = 5;

  /** The most data in one frame. It fits in a core's cache. */
  public static final int MAX_DATA_BYTES = 1 << 18;

  /**
   * The limit on a frame's fields apart from its data. Before authentication it limits the whole
   * frame.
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

  /** The kinds of request. Each lists its fields, and those of its reply if that has any. */
  public enum Op {
    /**
     * Opens the handshake. Request: magic, version, client name, nonce. Reply: the server's nonce.
     * The first two fields and the form of a refusal are the same in every version.
     */
    HELLO(1),
    /**
     * Ends the handshake. Request: the client's proof. Reply: the server's proof, its id and its
     * shared-memory folder.
     */
    PROVE(2),
    /** Request: extent, byte offset, length. Reply: the data. */
    READ(3),
    /** Request: extent, byte offset, the data. */
    WRITE(4),
    /** Request: no fields. Reply: the number of free bytes. */
    FREE_BYTES(5),
    /** Request: namespace, bytes. */
    RESERVE(6),
    /** Request: namespace, bytes. */
    UNRESERVE(7),
    /** Request: extent, namespace, bytes. */
    ALLOCATE(8),
    /**
     * Request: extent. Reply: the name of its shared-memory file, and whether this client may
     * write.
     */
    SHARE(9),
    /** Request: extent. */
    SEAL(10),
    /** Request: the name of the client to fence. */
    FENCE(11),
    /** Request: extent. */
    FREE(12),
    /** Request: no fields. Reply: the address at which the server accepts RDMA connections. */
    LISTENER(13),
    /**
     * Request: the address from which this client's queue pair will connect. The server destroys
     * the client's previous queue pair.
     */
    EXPECT(14),
    /**
     * Request: extent, and whether the keys are for writing. Reply: the address and RDMA key of
     * each segment.
     */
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

  /** Returns the exception for a reply whose code is not {@link #OK}. */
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
