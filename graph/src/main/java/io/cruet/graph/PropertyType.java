package io.cruet.graph;

/** The type of a property's values. Later releases may add types. */
public enum PropertyType {
  /** Any {@code long} except {@code Long.MIN_VALUE}, which means that there is no value. */
  LONG,
  /** Any {@code double} except NaN, which means that there is no value. */
  DOUBLE,
  /** Text of up to 1 MiB. It is written as a whole column, by an import or a job. */
  TEXT,
  /**
   * A reference to a vertex, which is read as its id by {@code getLong} and as its name by {@code
   * get}.
   */
  VERTEX
}
