package io.cruet.graph.internal.io.formats;

import io.cruet.graph.internal.io.input.BinaryEdgeDetector;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.storage.build.EdgeWriter;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Reads Gemini's binary edges: two unsigned little-endian 32-bit ids, and optionally a float
 * weight.
 */
public final class GeminiReader {
  private static final int EDGES_A_READ = 1 << 15;

  private GeminiReader() {}

  /**
   * Reads the edges. They have weights if {@code saidWeighted} is set or the first bytes can only
   * be weighted edges.
   */
  public static void read(Document document, ReadContext context, boolean saidWeighted)
      throws IOException {
    boolean weighted = saidWeighted || BinaryEdgeDetector.wordsPerEdge(document.head()) == 3;
    int edgeBytes = weighted ? 12 : 8;
    EdgeWriter writer = context.writer(0, true);
    InputStream in = document.stream(0);
    ByteBuffer buffer =
        ByteBuffer.allocate(edgeBytes * EDGES_A_READ).order(ByteOrder.LITTLE_ENDIAN);
    long offset = 0;
    for (int length;
        (length = in.readNBytes(buffer.array(), 0, buffer.capacity())) > 0;
        offset += length) {
      if (length % edgeBytes != 0) {
        throw document.error(
            "its "
                + (offset + length)
                + " bytes are not a whole number of binary edges of "
                + edgeBytes
                + " bytes; it may be cut off, or need another --format");
      }
      for (int at = 0; at < length; at += edgeBytes) {
        int from = writer.key(Integer.toUnsignedLong(buffer.getInt(at)));
        int to = writer.key(Integer.toUnsignedLong(buffer.getInt(at + 4)));
        if (!weighted) {
          writer.edge(from, to);
        } else if (Float.isFinite(buffer.getFloat(at + 8))) {
          writer.edge(from, to, buffer.getFloat(at + 8));
        } else {
          throw document.error(
              "the weight at byte " + (offset + at + 8) + " is not a finite number");
        }
      }
    }
    context
        .diagnostics()
        .note("Gemini's binary pairs" + (weighted ? ", each with a float for its weight" : ""));
  }
}
