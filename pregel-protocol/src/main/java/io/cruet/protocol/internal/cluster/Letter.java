package io.cruet.protocol.internal.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What the master writes to {@link #DIRECTIVE}, and a worker to its node under {@link #WORKERS}.
 * The head can be read on ZooKeeper's event thread, which must not decode or fetch.
 *
 * @param job the job's namespace
 */
@SuppressWarnings("ArrayRecordComponent") // Letters are never compared.
public record Letter(String job, Kind kind, long number, byte[] body) {
  public static final String DIRECTIVE = "/directive";

  /** Each worker has an ephemeral node here, which holds its last report. */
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

  /** Returns the letter in a node, if it has one yet. */
  public static Optional<Letter> in(byte[] bytes) {
    if (bytes.length == 0) {
      return Optional.empty();
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(1 + bytes[0]);
    Kind kind = KINDS.get(in.get());
    return Optional.of(
        new Letter(
            new String(bytes, 1, bytes[0], UTF_8),
            kind,
            in.getLong(),
            Arrays.copyOfRange(bytes, in.position(), bytes.length)));
  }
}
