package io.cruet.graph;

/** What a property's values are. Later releases may add types. */
public enum PropertyType {
  /** Any {@code long} but the least, which stands for no value. */
  LONG,
  /** Any {@code double} but NaN, which stands for no value. */
  DOUBLE,
  /** Text of up to 1 MiB. It is written as a whole column, by an import or a job. */
  TEXT,
  /** Another vertex: its id as a {@code long}, and its name as an object. */
  VERTEX
}
