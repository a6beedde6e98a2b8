package io.cruet.protocol.internal;

import org.jspecify.annotations.Nullable;

/**
 * The assignment of one partition to one worker, like a task attempt in Spark. An attempt writes
 * only to its own regions, so one that has been replaced cannot corrupt committed state.
 *
 * @param worker the worker's name, or an empty string while the partition is unassigned (vacant)
 * @param attempt the number of the directive that made this assignment
 */
public record PartitionAttempt(int partition, IdRange range, String worker, long attempt) {
  private static final String PREFIX = JobPlan.RUN_OWNER + ".seat.";

  /**
   * Returns the id range of the <em>annex</em>: an extra, last partition that holds the vertices
   * which a job adds while it runs.
   */
  public static IdRange annexAfter(int storedVertices) {
    return new IdRange(storedVertices, Integer.MAX_VALUE);
  }

  public boolean isAnnex() {
    return range.end() == Integer.MAX_VALUE;
  }

  public boolean isVacant() {
    return worker.isEmpty();
  }

  public PartitionAttempt givenTo(String other, long directive) {
    return new PartitionAttempt(partition, range, other, directive);
  }

  /** Returns the owner name of this attempt's regions, which is also the prefix of their names. */
  public String owner() {
    return PREFIX + attempt + "." + partition;
  }

  /** Returns whether an owner name is that of an attempt which was assigned before a directive. */
  public static boolean isOwnerBefore(String owner, long directive) {
    return owner.startsWith(PREFIX)
        && Long.parseLong(owner.substring(PREFIX.length(), owner.lastIndexOf('.'))) < directive;
  }

  /**
   * Returns the name of the region that holds this attempt's serialized result objects. The words
   * of its object columns point into it.
   */
  public String objectsRegion() {
    return owner() + ".objects";
  }

  /** Returns the name of the region that holds this attempt's text for a saved object column. */
  public String shownTextRegion(int column) {
    return owner() + ".shown." + column;
  }

  /** Written out, like {@link #hashCode}, because the generated methods are slow on first use. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PartitionAttempt that
        && partition == that.partition
        && range.equals(that.range)
        && worker.equals(that.worker)
        && attempt == that.attempt;
  }

  @Override
  public int hashCode() {
    return 31 * partition + Long.hashCode(attempt);
  }
}
