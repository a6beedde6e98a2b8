package io.cruet.protocol.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * What the master posts under {@link #DIRECTIVES}, and a worker under {@link #REPORTS}. The head
 * can be read on ZooKeeper's event thread, which must not decode or fetch.
 *
 * @param job the job's namespace
 */
@SuppressWarnings("ArrayRecordComponent") // Letters are never compared.
public record Letter(String job, Kind kind, long number, byte[] body) {
  public static final String DIRECTIVES = "/directives";
  public static final String REPORTS = "/reports";

  /** Each worker has an ephemeral node here. */
  public static final String WORKERS = "/workers";

  /** What a letter does to its job. */
  public enum Kind {
    START,
    STEP,
    ABORT
  }

  /** By their codes. */
  private static final List<Kind> KINDS = List.of(Kind.START, Kind.STEP, Kind.ABORT);

  public byte[] toBytes() {
    byte[] name = job.getBytes(UTF_8);
    return ByteBuffer.allocate(2 + Long.BYTES + name.length + body.length)
        .put((byte) name.length)
        .put(name)
        .put((byte) KINDS.indexOf(kind))
        .putLong(number)
        .put(body)
        .array();
  }

  public static Letter of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).position(1 + bytes[0]);
    Kind kind = KINDS.get(in.get());
    return new Letter(
        new String(bytes, 1, bytes[0], UTF_8),
        kind,
        in.getLong(),
        Arrays.copyOfRange(bytes, in.position(), bytes.length));
  }
}
