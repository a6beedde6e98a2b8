package io.cruet.master.internal.daemon;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A job's recovery state, as stored in its ZooKeeper node under {@code /commits}. The counts are
 * kept outside the commit, because the commit may be on a memory server that is lost.
 *
 * @param startedMillis when a master first started the job, or 0 if none has
 * @param setbacks how often the job has been restarted since a step was last committed
 * @param commit the last commit as {@code BlobStore} wraps it, or empty if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record JobProgress(long startedMillis, int setbacks, int recoveries, byte[] commit) {
  static final JobProgress NEW = new JobProgress(0, 0, 0, new byte[0]);
  private static final int HEADER_BYTES = Long.BYTES + 2 * Integer.BYTES;

  JobProgress withCommit(byte[] other) {
    return new JobProgress(startedMillis, setbacks, recoveries, other);
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(HEADER_BYTES + commit.length)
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
        Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length));
  }
}
