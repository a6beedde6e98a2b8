package io.cruet.graph.internal.read;

import io.cruet.graph.BadInputException;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.build.GraphBuilder;
import io.cruet.graph.internal.input.Input;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.table.TableReader;
import io.cruet.graph.internal.text.Encodings;
import io.cruet.graph.internal.text.Lines;
import io.cruet.store.Namespace;

/** Loads graphs into the store. A load that fails leaves nothing there. */
public final class GraphReader {
  private final Team team;
  private final Progress progress;
  private final int blockBytes;

  public GraphReader(Team team, Progress progress) {
    this(team, progress, Lines.DEFAULT_BLOCK_BYTES);
  }

  /** Makes a reader whose threads take text in blocks of about that size. */
  public GraphReader(Team team, Progress progress, int blockBytes) {
    this.team = team;
    this.progress = progress;
    this.blockBytes = blockBytes;
  }

  /** Stores the graph in a namespace, and returns what there is to say about its input. */
  public Remarks load(Input input, ReadOptions options, Namespace namespace) {
    try (GraphBuilder builder =
        new GraphBuilder(namespace, team, input.estimatedBytes(), progress)) {
      Reading reading = new Reading(builder, options, team, blockBytes);
      input.forEachDocument(
          reading.remarks(),
          progress,
          document ->
              TableReader.read(Encodings.decode(document, options, reading.remarks()), reading));
      if (builder.isEmpty()) {
        throw new BadInputException(
            input.label()
                + ": it is empty, or holds no vertices or edges; an edge list has a source and a"
                + " target on each line");
      }
      reading.finish();
      return reading.remarks();
    }
  }
}
