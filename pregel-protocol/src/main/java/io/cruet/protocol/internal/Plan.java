package io.cruet.protocol.internal;

import java.util.List;
import java.util.Map;

/**
 * All that a worker needs to join a job.
 *
 * @param job the namespace of the job's regions
 * @param graph the namespace of the graph
 * @param program the class of the vertex program
 * @param parameters as text, with vertices given by id
 * @param ranges by partition, in order and covering every vertex
 * @param workers by partition, who runs it
 * @param mailBytes the most that a partition may send in one superstep
 * @param save the property that the result becomes, or an empty string
 */
public record Plan(
    String job,
    String graph,
    String program,
    Map<String, String> parameters,
    List<Range> ranges,
    List<String> workers,
    Delivery delivery,
    long mailBytes,
    String save) {
  public static final int MAX_PARTITIONS = 1024;

  /** The owner of the regions that a job needs only while it runs. */
  public static final String RUN_OWNER = "run";

  /** The owner of the regions that hold a job's result. */
  public static final String RESULT_OWNER = "result";

  /** How broadcasts travel. The mail that arrives is the same. */
  public enum Delivery {
    AUTO,
    PUSH,
    PULL
  }

  /**
   * Returns the number of the partition that holds the vertices which the job adds. The last
   * range's worker runs it.
   */
  public int annex() {
    return ranges.size();
  }

  /** Returns the name of the region that holds a result column, one word for each vertex. */
  public static String columnRegion(int column) {
    return "column." + column;
  }

  /** Returns the name of the region from which a field starts. */
  public static String inputRegion(int field) {
    return "input." + field;
  }

  public static String inputTextRegion(int field) {
    return "input.text." + field;
  }

  /** Returns the name of the region that takes the last values of a field that is saved. */
  public static String outputRegion(int field) {
    return "output." + field;
  }

  /** Returns the name of the region that says where the text of a saved object column lies. */
  public static String shownRegion(int column) {
    return "shown." + column;
  }

  public static String shownTextRegion(int column, int partition) {
    return "shown.text." + column + "." + partition;
  }
}
