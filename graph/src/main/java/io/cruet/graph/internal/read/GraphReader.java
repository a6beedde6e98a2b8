package io.cruet.graph.internal.read;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.build.EdgeArray;
import io.cruet.graph.internal.build.GraphBuilder;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.graph.internal.durable.CruetReader;
import io.cruet.graph.internal.input.BinaryShape;
import io.cruet.graph.internal.input.Document;
import io.cruet.graph.internal.input.FormatReader;
import io.cruet.graph.internal.input.Input;
import io.cruet.graph.internal.input.Reading;
import io.cruet.graph.internal.input.Remarks;
import io.cruet.graph.internal.layout.GraphHeader;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.graph.internal.table.PropertyRows;
import io.cruet.graph.internal.table.VertexList;
import io.cruet.graph.internal.text.Encodings;
import io.cruet.graph.internal.text.Lines;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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
    return load(input, options, namespace, null);
  }

  /** The same. Given somewhere to hand the edges, it may leave them unsorted. */
  public Remarks load(
      Input input,
      ReadOptions options,
      Namespace namespace,
      @Nullable Consumer<EdgeArray> unsorted) {
    if (options.bipartite() && options.vertices().isPresent()) {
      throw new BadInputException(
          "--vertices cannot be used with --bipartite, as a list of vertices does not say which"
              + " side each is on");
    }
    try (GraphBuilder builder =
        new GraphBuilder(namespace, team, input.estimatedBytes(), progress)) {
      if (unsorted != null) {
        builder.deferSorting();
      }
      Reading reading = new Reading(builder, options, team, blockBytes);
      Parts parts = new Parts(reading, namespace);
      input.forEachDocument(options.member().orElse(null), reading.remarks(), progress, parts);
      parts.finish();
      if (parts.format == Format.CRUET && parts.reader != null) {
        reading.remarks().note("Cruet's own format");
      } else {
        build(input, reading, builder);
        Lookalikes.check(namespace, input.label(), reading.remarks());
      }
      options.properties().ifPresent(file -> readProperties(file, namespace, reading));
      builder.takeUnsorted().ifPresent(edges -> requireNonNull(unsorted).accept(edges));
      return reading.remarks();
    } catch (RuntimeException | Error e) {
      clear(namespace, e);
      throw e;
    }
  }

  private static void clear(Namespace namespace, Throwable failure) {
    try {
      namespace.release(GraphHeader.OWNER);
      PropertyTable.releaseAll(namespace);
    } catch (StoreException e) {
      failure.addSuppressed(e);
    }
  }

  private void build(Input input, Reading reading, GraphBuilder builder) {
    readVertices(input, reading);
    if (builder.isEmpty()) {
      throw new BadInputException(
          input.label()
              + ": it is empty, or holds no vertices or edges; an edge list has a source and a"
              + " target on each line");
    }
    reading.finish();
  }

  private void readProperties(Path file, Namespace namespace, Reading reading) {
    try (StoredGraph graph =
        new StoredGraph(namespace, ClockCache.of(CacheOptions.defaults()), 1)) {
      Input.of(file)
          .forEachDocument(
              null,
              new Remarks(),
              progress,
              raw ->
                  PropertyRows.read(
                      Encodings.decode(raw, reading.options(), new Remarks()),
                      graph,
                      reading.options(),
                      reading.remarks()));
    }
  }

  private void readVertices(Input edges, Reading reading) {
    ReadOptions options = reading.options();
    if (options.vertices().isPresent()) {
      Input.of(options.vertices().get())
          .forEachDocument(
              null,
              new Remarks(),
              progress,
              raw -> VertexList.read(Encodings.decode(raw, options, new Remarks()), reading));
    } else if (edges.file().isPresent() && edges.label().endsWith(".e")) {
      Path beside = Path.of(edges.label().replaceFirst("e$", "v"));
      if (Files.isRegularFile(beside)) {
        reading
            .remarks()
            .warn(
                edges.label()
                    + ": vertices with no edges are left out; to have them, use --vertices "
                    + beside);
      }
    }
  }

  /** Passes documents to the reader of the format that the first one has. */
  private static final class Parts implements Input.Visitor {
    private final Reading reading;
    private final Namespace namespace;
    private @Nullable Format format;
    private @Nullable FormatReader reader;

    Parts(Reading reading, Namespace namespace) {
      this.namespace = namespace;
      this.reading = reading;
      this.format = reading.options().format().map(Format::named).orElse(null);
    }

    @Override
    public void visit(Document raw) throws IOException {
      if (raw.head().length == 0) {
        return;
      }
      if (format == null && CruetReader.claims(raw)) {
        format = Format.CRUET;
      }
      boolean binary =
          format == null
              ? BinaryShape.wordsPerEdge(raw.head()) > 0
              : format.isBinary() || format == Format.CRUET;
      Document document =
          binary ? raw : Encodings.decode(raw, reading.options(), reading.remarks());
      if (format == null) {
        format = binary ? Format.GEMINI : Detector.detect(document);
      }
      if (reader == null) {
        format.check(reading.options(), document);
        reader = format.reader(reading, namespace);
      } else if (!format.allowsParts()) {
        throw document.error(
            "a graph in the format "
                + format
                + " cannot come in parts; choose one with --member NAME");
      }
      reader.read(document);
    }

    void finish() {
      if (reader != null) {
        reader.finish();
      }
    }
  }
}
