package io.cruet.protocol.internal;

import java.util.Map;

/**
 * What a worker needs to join a job. It does not change when partitions move or the job recovers.
 *
 * @param program the class name of the vertex program
 * @param parameters the program's parameters as text, with vertices given by id
 * @param partitions the number of partitions at the start
 * @param mailBytes the most bytes of messages that a partition may send in one superstep
 * @param save the property under which to save the result, or an empty string
 * @param versioned whether every step saves the vertices' state in the store, for recovery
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

  /** The name of the region that holds the plan on a cluster. */
  public static final String REGION = "plan";

  /** The prefix of the owner name of every region that is needed only while the job runs. */
  public static final String RUN_OWNER = "run";

  /**
   * The owner of the temporary regions that workers fill in the last step, and from which the
   * master builds the result and the saved properties.
   */
  public static final String OUTPUT_OWNER = RUN_OWNER + ".output";

  /** The owner of the regions that hold a job's result. */
  public static final String RESULT_OWNER = "result";

  /** The prefix of the name of every region that holds a field's initial values. */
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

  /** Returns the name of the region that receives the final values of a field that is saved. */
  public static String outputRegion(int field) {
    return "output." + field;
  }

  /**
   * Returns the name of the region that holds the position of each vertex's text, for an object
   * column that is saved.
   */
  public static String shownRegion(int column) {
    return "shown." + column;
  }
}
