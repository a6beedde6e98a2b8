package io.cruet.graph.internal.io.input;

import java.io.IOException;

/** The reader of one format, for one load. */
@FunctionalInterface
public interface FormatReader {
  /** Reads the document or, where the format allows several, the next part. */
  void read(Document document) throws IOException;

  /** Makes the checks that span all parts. */
  default void finish() {}
}
