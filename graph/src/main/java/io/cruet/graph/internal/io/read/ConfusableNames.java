package io.cruet.graph.internal.io.read;

import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.store.Namespace;
import java.text.Normalizer;

/**
 * Warns of two vertex names that look the same but differ in their Unicode characters. They remain
 * two vertices.
 */
final class ConfusableNames {
  private ConfusableNames() {}

  static void check(Namespace namespace, String label, ReadDiagnostics diagnostics) {
    if (GraphHeader.read(namespace).numericNames()) {
      return;
    }
    try (StoredGraph graph = new StoredGraph(namespace, ClockCache.borrowing(1 << 22), 1);
        NameCursor names = graph.names().cursor()) {
      for (int rank = 0; rank < graph.vertexCount(); rank++) {
        String name = names.nameAt(rank);
        String usual = Normalizer.normalize(name.replace((char) 0xA0, ' '), Normalizer.Form.NFC);
        if (!usual.equals(name) && names.find(usual) >= 0) {
          diagnostics.warn(
              label
                  + ": "
                  + Quoting.of(usual)
                  + " is spelled in two ways that look alike, with a no-break space or a separate"
                  + " accent, and so is two vertices; if it is one, mend the file");
          return;
        }
      }
    }
  }
}
