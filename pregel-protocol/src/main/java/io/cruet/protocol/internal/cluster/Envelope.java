package io.cruet.protocol.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What the master posts under {@link #DIRECTIVES}, and a worker under {@link #REPORTS}. The head
 * can be read on ZooKeeper's event thread, which must not decode or fetch.
 *
 * @param job the job's namespace
 * @param graph the namespace of its graph, or in a report an empty string
 * @param order is higher in each letter of the masters', whichever of them wrote it
 * @param body is empty if the job has been called off
 */
@SuppressWarnings("ArrayRecordComponent") // Letters are never compared.
public record Envelope(String job, String graph, long order, byte[] body) {
  public static final String DIRECTIVES = "/directives";
  public static final String REPORTS = "/reports";

  /** Each worker has an ephemeral node here. */
  public static final String WORKERS = "/workers";

  /** And one here, once it has asked to be relieved. */
  public static final String LEAVING = "/leaving";

  /** Each master has an ephemeral node here, and the oldest leads. */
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
