package io.cruet.master.internal.daemon;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * How far a job has come, as its node under {@code /commits} has it. The counts stand apart from
 * the commit, which may lie in memory that is lost.
 *
 * @param startedMillis when a master first took it up, or 0
 * @param setbacks how often a master has had to take it up again since a step was last committed
 * @param commit wrapped by {@link Parcels}, or empty if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record JobProgress(long startedMillis, int setbacks, int recoveries, byte[] commit) {
  static final JobProgress NEW = new JobProgress(0, 0, 0, new byte[0]);
  private static final int HEAD_BYTES = Long.BYTES + 2 * Integer.BYTES;

  JobProgress withCommit(byte[] other) {
    return new JobProgress(startedMillis, setbacks, recoveries, other);
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(HEAD_BYTES + commit.length)
        .putLong(startedMillis)
        .putInt(setbacks)
        .putInt(recoveries)
        .put(commit)
        .array();
  }

  static JobProgress of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new JobProgress(
        in.getLong(),
        in.getInt(),
        in.getInt(),
        Arrays.copyOfRange(bytes, HEAD_BYTES, bytes.length));
  }
}
