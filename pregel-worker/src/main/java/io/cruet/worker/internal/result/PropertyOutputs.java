package io.cruet.worker.internal.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.PropertyType;
import io.cruet.graph.internal.io.output.CellFormatter;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.store.ElementType;
import io.cruet.store.Region;
import io.cruet.store.internal.BlobStore;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.state.VertexSpan;
import io.cruet.worker.internal.state.VertexState;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a worker's part of what a job saves, beside its result: the fields, and the text of object
 * columns.
 */
final class PropertyOutputs {
  private final JobContext job;

  /** By column, the current partition's text so far. */
  private final Map<Integer, ByteArrayOutputStream> texts = new TreeMap<>();

  PropertyOutputs(JobContext job) {
    this.job = job;
    List<ColumnSource> columns =
        job.plan().save().isEmpty() ? List.of() : job.prototype().columns();
    IntStream.range(0, columns.size())
        .filter(column -> columns.get(column).kind() == ColumnSource.Kind.OBJECT)
        .forEach(column -> texts.put(column, new ByteArrayOutputStream()));
  }

  /** Returns the regions of the columns that {@link #shown} gives. */
  Stream<String> regions() {
    return texts.keySet().stream().map(JobPlan::shownRegion);
  }

  /**
   * Returns an extra column for each object column that is saved. Its words say where each object's
   * text is.
   */
  Stream<ColumnSource> shown(List<ColumnSource> columns) {
    return texts.entrySet().stream()
        .map(
            entry ->
                ColumnSource.ofWords(
                    "",
                    ColumnSource.Kind.LONG,
                    () -> {
                      Object value = columns.get(entry.getKey()).object().get();
                      return value == null
                          ? PropertyEncoding.absent(PropertyType.TEXT)
                          : append(entry.getValue(), CellFormatter.show(value).getBytes(UTF_8));
                    }));
  }

  private synchronized long append(ByteArrayOutputStream text, byte[] bytes) {
    long word = PropertyEncoding.ofText(text.size(), bytes.length);
    text.writeBytes(bytes);
    return word;
  }

  /** Writes a partition whose rows have all been added. */
  void write(PartitionAttempt attempt, VertexState state) {
    texts.forEach(
        (column, text) -> {
          BlobStore.put(
              job.namespace(),
              attempt.shownTextRegion(column),
              JobPlan.OUTPUT_OWNER,
              text.toByteArray());
          text.reset();
        });
    VertexSpan span = state.span;
    for (FieldSlot field : job.prototype().fields()) {
      if (field.binding().savedAs() != null && !attempt.isAnnex()) {
        try (Region<long[]> region =
            job.namespace().open(JobPlan.outputRegion(field.index()), ElementType.LONG)) {
          if (field.binding().kind() == Binding.Kind.EDGE) {
            job.edgeFields()
                .write(
                    field,
                    job.graph().edgesIn(Direction.OUT, 0, span.start()),
                    job.graph().edgesIn(Direction.OUT, 0, span.end()),
                    region.map());
          } else {
            region
                .map()
                .write(
                    span.start(),
                    state.field(field),
                    span.start() - span.base(),
                    span.end() - span.start());
          }
        }
      }
    }
  }
}
