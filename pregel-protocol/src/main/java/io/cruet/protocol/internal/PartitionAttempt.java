package io.cruet.protocol.internal;

/**
 * One worker's attempt at a partition. It writes only regions of its own, so an attempt that has
 * been replaced can harm nothing that is committed.
 *
 * @param worker is empty while the seat is vacant
 * @param attempt the number of the directive that gave it out
 */
public record PartitionAttempt(int partition, IdRange range, String worker, long attempt) {
  private static final String PREFIX = JobPlan.RUN_OWNER + ".seat.";

  /**
   * Returns the range of the <em>annex</em>, which is the last partition, and holds the vertices
   * that a job adds.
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

  /** Returns the owner of its regions, with which their names start too. */
  public String owner() {
    return PREFIX + attempt + "." + partition;
  }

  /** Returns whether an owner is a seat that was given out before a directive. */
  public static boolean isOwnerBefore(String owner, long directive) {
    return owner.startsWith(PREFIX)
        && Long.parseLong(owner.substring(PREFIX.length(), owner.lastIndexOf('.'))) < directive;
  }

  /** Returns the name of the region into which the words of its object columns point. */
  public String objectsRegion() {
    return owner() + ".objects";
  }

  /** Returns the name of the region with its text for an object column that is saved. */
  public String shownTextRegion(int column) {
    return owner() + ".shown." + column;
  }
}
