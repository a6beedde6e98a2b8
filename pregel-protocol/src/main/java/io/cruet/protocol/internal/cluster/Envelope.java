package io.cruet.protocol.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A message that the master posts under {@link #DIRECTIVES}, or a worker under {@link #REPORTS}.
 * The header can be read on ZooKeeper's event thread, which must not deserialize the body or access
 * the store.
 *
 * @param job the job's namespace
 * @param graph the namespace of the job's graph, or an empty string in a report
 * @param order increases with every envelope that a master posts, even across a change of leader
 * @param body the encoded message, or empty if the job has been called off
 */
@SuppressWarnings("ArrayRecordComponent") // Envelopes are never compared.
public record Envelope(String job, String graph, long order, byte[] body) {
  public static final String DIRECTIVES = "/directives";
  public static final String REPORTS = "/reports";

  /** Each worker has an ephemeral node here. */
  public static final String WORKERS = "/workers";

  /** A worker has an ephemeral node here once it has asked to hand over its partitions. */
  public static final String LEAVING = "/leaving";

  /** Each master has an ephemeral node here, and the master with the oldest node is the leader. */
  public static final String MASTERS = "/masters";

  public byte[] toBytes() {
    byte[] names = (job + " " + graph).getBytes(UTF_8);
    return ByteBuffer.allocate(1 + names.length + Long.BYTES + body.length)
        .put((byte) names.length)
        .put(names)
        .putLong(order)
        .put(body)
        .array();
  }

  public static Envelope of(byte[] bytes) {
    String[] names = new String(bytes, 1, bytes[0], UTF_8).split(" ", -1);
    ByteBuffer in = ByteBuffer.wrap(bytes).position(1 + bytes[0]);
    return new Envelope(
        names[0], names[1], in.getLong(), Arrays.copyOfRange(bytes, in.position(), bytes.length));
  }
}
