package io.cruet.protocol.internal;

import java.util.Map;

/**
 * What a worker needs to join a job, and what stays the same wherever the job moves.
 *
 * @param program the class of the vertex program
 * @param parameters as text, with vertices given by id
 * @param partitions how many there are at the start
 * @param mailBytes the most that a partition may send in one superstep
 * @param save the property that the result becomes, or an empty string
 * @param versioned whether every step leaves the vertices' state in the store
 */
public record JobPlan(
    String program,
    Map<String, String> parameters,
    int partitions,
    ExecutionStrategy strategy,
    long mailBytes,
    String save,
    boolean versioned) {
  public static final int MAX_PARTITIONS = 1024;

  /** The region that holds it on a cluster. */
  public static final String REGION = "plan";

  /** Starts the owner of every region that a job needs only while it runs. */
  public static final String RUN_OWNER = "run";

  /**
   * The owner of the regions that workers fill at the end, and from which the master makes others.
   */
  public static final String OUTPUT_OWNER = RUN_OWNER + ".output";

  /** The owner of the regions that hold a job's result. */
  public static final String RESULT_OWNER = "result";

  /** Starts the name of every region from which a field starts. */
  public static final String INPUT = "input.";

  /**
   * Returns the name of the region into which workers write a result column, one word for each id.
   */
  public static String columnRegion(int column) {
    return "column." + column;
  }

  public static String inputRegion(int field) {
    return INPUT + field;
  }

  public static String inputTextRegion(int field) {
    return INPUT + "text." + field;
  }

  /** Returns the name of the region that takes the last values of a field that is saved. */
  public static String outputRegion(int field) {
    return "output." + field;
  }

  /** Returns the name of the region that says where the text of a saved object column lies. */
  public static String shownRegion(int column) {
    return "shown." + column;
  }
}
