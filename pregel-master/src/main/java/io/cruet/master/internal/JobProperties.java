package io.cruet.master.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.internal.storage.layout.RegionGroup;
import io.cruet.graph.internal.storage.mutation.MutableTopology;
import io.cruet.graph.internal.storage.property.PendingColumn;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.graph.internal.storage.property.PropertySnapshot;
import io.cruet.graph.internal.storage.property.PropertyTable;
import io.cruet.graph.internal.storage.property.RegionCopier;
import io.cruet.graph.internal.storage.property.StoredColumn;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.PartitionAttempt;
import io.cruet.store.ElementType;
import io.cruet.store.Lease;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads and writes the graph properties that a job uses. It copies the input properties when the
 * job starts, and atomically publishes the saved ones when it ends.
 */
final class JobProperties implements AutoCloseable {
  private final Namespace job;
  private final MutableTopology topology;
  private final JobPlan plan;
  private final List<FieldSlot> fields;
  private final List<JobDriver.ColumnSpec> columns;
  private final PropertyTable table;
  private final List<Lease> leases = new ArrayList<>();

  JobProperties(
      Namespace job,
      MutableTopology topology,
      JobPlan plan,
      List<FieldSlot> fields,
      List<JobDriver.ColumnSpec> columns) {
    this.job = job;
    this.topology = topology;
    this.plan = plan;
    this.fields = fields;
    this.columns = plan.save().isEmpty() ? List.of() : columns;
    this.table = new PropertyTable(topology.stored().namespace(), topology.stored().header());
  }

  /** Acquires the write lease of every property that the job will save. */
  void lease() {
    List<String> names =
        Stream.concat(
                IntStream.range(0, columns.size()).mapToObj(this::nameOf),
                saved().map(field -> field.binding().savedAs()))
            .toList();
    if (new HashSet<>(names).size() < names.size()) {
      throw new BadInputException(
          "the job would save two properties under one name, among " + names);
    }
    names.forEach(name -> leases.add(table.lease(name)));
  }

  void copyInputs() {
    if (fields.stream().anyMatch(field -> field.binding().from() != null)) {
      try (PropertySnapshot now = table.current();
          RegionGroup copies = new RegionGroup(job, JobPlan.RUN_OWNER)) {
        fields.forEach(
            field ->
                Optional.ofNullable(field.binding().from())
                    .map(now::column)
                    .ifPresent(column -> copy(column, field, copies)));
        copies.keep();
      }
    }
  }

  private Stream<FieldSlot> saved() {
    return fields.stream().filter(field -> field.binding().savedAs() != null);
  }

  private String nameOf(int column) {
    return column == 0 ? plan.save() : plan.save() + "." + columns.get(column).name();
  }

  /**
   * Copies a property into a field's input region, converted to the field's type. Missing values
   * become the field's initial value.
   */
  private static void copy(StoredColumn column, FieldSlot field, RegionGroup copies) {
    Binding.Kind kind = field.binding().kind();
    PropertyType type = column.checkOn(kind == Binding.Kind.EDGE).info().type();
    if (kind == Binding.Kind.OBJECT
        ? type != PropertyType.TEXT
        : type == PropertyType.TEXT || (kind == Binding.Kind.LONG && type == PropertyType.DOUBLE)) {
      throw column.mismatch(
          kind == Binding.Kind.OBJECT
              ? "text"
              : kind == Binding.Kind.LONG ? "whole numbers" : "numbers");
    }
    boolean doubles = kind == Binding.Kind.DOUBLE || kind == Binding.Kind.EDGE;
    Region<long[]> words =
        copies.allocate(
            JobPlan.inputRegion(field.index()), ElementType.LONG, column.words().length());
    RegionCopier.words(
        column.wordMapping(),
        words.map(),
        words.length(),
        (index, word) ->
            PropertyEncoding.isAbsent(type, word)
                ? field.initial()
                : doubles
                    ? Double.doubleToRawLongBits(PropertyEncoding.asDouble(type, word))
                    : word);
    words.seal();
    if (type == PropertyType.TEXT) {
      Region<byte[]> text =
          copies.allocate(
              JobPlan.inputTextRegion(field.index()), ElementType.BYTE, column.text().length());
      RegionCopier.bytes(column.text(), text.map(), 0);
      text.seal();
    }
  }

  /**
   * Allocates the regions into which workers write saved fields and the text of saved object
   * columns.
   */
  void allocateOutputs() {
    saved()
        .forEach(
            field ->
                job.allocate(
                        JobPlan.outputRegion(field.index()),
                        ElementType.LONG,
                        table.lengthOf(infoOf(field)),
                        JobPlan.OUTPUT_OWNER)
                    .close());
    IntStream.range(0, columns.size())
        .filter(column -> columns.get(column).kind() == ColumnSource.Kind.OBJECT)
        .forEach(
            column ->
                job.allocate(
                        JobPlan.shownRegion(column),
                        ElementType.LONG,
                        topology.idLimit(),
                        JobPlan.OUTPUT_OWNER)
                    .close());
  }

  private static PropertyInfo infoOf(FieldSlot field) {
    Binding binding = field.binding();
    return new PropertyInfo(
        requireNonNull(binding.savedAs()),
        binding.kind() == Binding.Kind.LONG ? PropertyType.LONG : PropertyType.DOUBLE,
        binding.kind() == Binding.Kind.EDGE);
  }

  /**
   * Publishes the saved properties. Vertices that the job added are left out, and those that it
   * removed get no value.
   */
  void publish(List<PartitionAttempt> attempts) {
    List<PendingColumn> pending = new ArrayList<>();
    saved()
        .forEach(
            field ->
                pending.add(
                    new PendingColumn(
                        infoOf(field),
                        0,
                        (words, text) ->
                            copy(
                                JobPlan.outputRegion(field.index()),
                                infoOf(field),
                                words,
                                (id, word) -> word))));
    for (int column = 0; column < columns.size(); column++) {
      pending.add(pendingColumnOf(column, attempts.subList(0, attempts.size() - 1)));
    }
    if (!pending.isEmpty()) {
      table.publish(pending);
    }
  }

  private PendingColumn pendingColumnOf(int column, List<PartitionAttempt> attempts) {
    ColumnSource.Kind kind = columns.get(column).kind();
    PropertyInfo info =
        new PropertyInfo(
            nameOf(column),
            kind == ColumnSource.Kind.OBJECT
                ? PropertyType.TEXT
                : PropertyType.valueOf(kind.name()),
            false);
    if (kind != ColumnSource.Kind.OBJECT) {
      return new PendingColumn(
          info,
          0,
          (words, text) ->
              copy(
                  JobPlan.columnRegion(column),
                  info,
                  words,
                  (id, word) ->
                      kind == ColumnSource.Kind.VERTEX && (word < 0 || word >= table.lengthOf(info))
                          ? PropertyEncoding.absent(info.type())
                          : word));
    }
    // Each partition wrote its text to its own region. This maps the end id of each range to the
    // offset of that partition's text in the concatenation.
    NavigableMap<Long, Long> starts = new TreeMap<>();
    long[] offsets = new long[attempts.size() + 1];
    for (int partition = 0; partition < attempts.size(); partition++) {
      starts.putIfAbsent((long) attempts.get(partition).range().end(), offsets[partition]);
      try (Region<byte[]> text =
          job.open(attempts.get(partition).shownTextRegion(column), ElementType.BYTE)) {
        offsets[partition + 1] = offsets[partition] + text.length();
      }
    }
    return new PendingColumn(
        info,
        offsets[attempts.size()],
        (words, text) -> {
          copy(
              JobPlan.shownRegion(column),
              info,
              words,
              (id, word) -> PropertyEncoding.moved(word, starts.higherEntry(id).getValue()));
          for (int partition = 0; partition < attempts.size(); partition++) {
            try (Region<byte[]> part =
                job.open(attempts.get(partition).shownTextRegion(column), ElementType.BYTE)) {
              RegionCopier.bytes(part, text, offsets[partition]);
            }
          }
        });
  }

  private void copy(
      String region, PropertyInfo info, Mapping<long[]> to, RegionCopier.Change change) {
    try (Region<long[]> from = job.open(region, ElementType.LONG)) {
      RegionCopier.words(
          from.map(),
          to,
          table.lengthOf(info),
          (index, word) ->
              info.onEdges() || topology.exists(index)
                  ? change.of(index, word)
                  : PropertyEncoding.absent(info.type()));
    }
  }

  @Override
  public void close() {
    table.close();
    leases.forEach(Lease::close);
  }
}
