package io.cruet.graph.internal.io.read;

import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import io.cruet.graph.CacheOptions;
import io.cruet.graph.Progress;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.Format;
import io.cruet.graph.internal.io.cruetfile.CruetFileReader;
import io.cruet.graph.internal.io.input.BinaryEdgeDetector;
import io.cruet.graph.internal.io.input.Document;
import io.cruet.graph.internal.io.input.FormatReader;
import io.cruet.graph.internal.io.input.GraphInput;
import io.cruet.graph.internal.io.input.ReadContext;
import io.cruet.graph.internal.io.input.ReadDiagnostics;
import io.cruet.graph.internal.io.table.PropertyTableReader;
import io.cruet.graph.internal.io.table.VertexListReader;
import io.cruet.graph.internal.io.text.Encodings;
import io.cruet.graph.internal.io.text.LineReader;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.build.EdgeArray;
import io.cruet.graph.internal.storage.build.GraphBuilder;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Loads graphs into the store. A load that fails leaves nothing there. */
public final class GraphReader {
  private final ThreadPool pool;
  private final Progress progress;
  private final int blockBytes;

  public GraphReader(ThreadPool pool, Progress progress) {
    this(pool, progress, LineReader.DEFAULT_BLOCK_BYTES);
  }

  /** Makes a reader whose threads take text in blocks of about that size. */
  public GraphReader(ThreadPool pool, Progress progress, int blockBytes) {
    this.pool = pool;
    this.progress = progress;
    this.blockBytes = blockBytes;
  }

  /** Stores the graph in a namespace, and returns the notes and warnings about its input. */
  public ReadDiagnostics load(GraphInput input, ReadOptions options, Namespace namespace) {
    return load(input, options, namespace, null);
  }

  /**
   * Stores the graph in a namespace. If {@code unsorted} is given, the edges may be passed to it as
   * an edge array instead of being sorted and stored.
   */
  public ReadDiagnostics load(
      GraphInput input,
      ReadOptions options,
      Namespace namespace,
      @Nullable Consumer<EdgeArray> unsorted) {
    if (options.bipartite() && options.vertices().isPresent()) {
      throw new BadInputException(
          "--vertices cannot be used with --bipartite, as a list of vertices does not say which"
              + " side each is on");
    }
    try (GraphBuilder builder =
        new GraphBuilder(namespace, pool, input.estimatedBytes(), progress)) {
      if (unsorted != null) {
        builder.deferSorting();
      }
      ReadContext context = new ReadContext(builder, options, pool, blockBytes);
      Parts parts = new Parts(context, namespace);
      input.forEachDocument(options.member().orElse(null), context.diagnostics(), progress, parts);
      parts.finish();
      if (parts.format == Format.CRUET && parts.reader != null) {
        context.diagnostics().note("Cruet's own format");
      } else {
        build(input, context, builder);
        ConfusableNames.check(namespace, input.label(), context.diagnostics());
      }
      options.properties().ifPresent(file -> readProperties(file, namespace, context));
      builder.takeUnsorted().ifPresent(edges -> requireNonNull(unsorted).accept(edges));
      return context.diagnostics();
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

  private void build(GraphInput input, ReadContext context, GraphBuilder builder) {
    readVertices(input, context);
    if (builder.isEmpty()) {
      throw new BadInputException(
          input.label()
              + ": it is empty, or holds no vertices or edges; an edge list has a source and a"
              + " target on each line");
    }
    context.finish();
  }

  private void readProperties(Path file, Namespace namespace, ReadContext context) {
    try (StoredGraph graph =
        new StoredGraph(namespace, ClockCache.of(CacheOptions.defaults()), 1)) {
      GraphInput.of(file)
          .forEachDocument(
              null,
              new ReadDiagnostics(),
              progress,
              raw ->
                  PropertyTableReader.read(
                      Encodings.decode(raw, context.options(), new ReadDiagnostics()),
                      graph,
                      context.options(),
                      context.diagnostics()));
    }
  }

  private void readVertices(GraphInput edges, ReadContext context) {
    ReadOptions options = context.options();
    if (options.vertices().isPresent()) {
      GraphInput.of(options.vertices().get())
          .forEachDocument(
              null,
              new ReadDiagnostics(),
              progress,
              raw ->
                  VertexListReader.read(
                      Encodings.decode(raw, options, new ReadDiagnostics()), context));
    } else if (edges.file().isPresent() && edges.label().endsWith(".e")) {
      Path beside = Path.of(edges.label().replaceFirst("e$", "v"));
      if (Files.isRegularFile(beside)) {
        context
            .diagnostics()
            .warn(
                edges.label()
                    + ": vertices with no edges are left out; to have them, use --vertices "
                    + beside);
      }
    }
  }

  /** Passes documents to the reader of the format that the first one has. */
  private static final class Parts implements GraphInput.Visitor {
    private final ReadContext context;
    private final Namespace namespace;
    private @Nullable Format format;
    private @Nullable FormatReader reader;

    Parts(ReadContext context, Namespace namespace) {
      this.namespace = namespace;
      this.context = context;
      this.format = context.options().format().map(Format::named).orElse(null);
    }

    @Override
    public void visit(Document raw) throws IOException {
      if (raw.head().length == 0) {
        return;
      }
      if (format == null && CruetFileReader.claims(raw)) {
        format = Format.CRUET;
      }
      boolean binary =
          format == null
              ? BinaryEdgeDetector.wordsPerEdge(raw.head()) > 0
              : format.isBinary() || format == Format.CRUET;
      Document document =
          binary ? raw : Encodings.decode(raw, context.options(), context.diagnostics());
      if (format == null) {
        format = binary ? Format.GEMINI : FormatDetector.detect(document);
      }
      if (reader == null) {
        FormatReaders.checkOptions(format, context.options(), document);
        reader = FormatReaders.create(format, context, namespace);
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
