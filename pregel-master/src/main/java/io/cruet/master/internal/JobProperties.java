package io.cruet.master.internal;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.BadInputException;
import io.cruet.graph.PropertyInfo;
import io.cruet.graph.PropertyType;
import io.cruet.graph.internal.changes.Topology;
import io.cruet.graph.internal.layout.RegionGroup;
import io.cruet.graph.internal.property.Copies;
import io.cruet.graph.internal.property.Draft;
import io.cruet.graph.internal.property.Edition;
import io.cruet.graph.internal.property.PropertyTable;
import io.cruet.graph.internal.property.StoredColumn;
import io.cruet.graph.internal.property.Words;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Seat;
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
 * A job's dealings with its graph's properties: it copies those that it reads at the start, and
 * publishes those that it saves, all at once, at the end.
 */
final class JobProperties implements AutoCloseable {
  private final Namespace job;
  private final Topology topology;
  private final Plan plan;
  private final List<FieldSlot> fields;
  private final List<JobDriver.Heading> columns;
  private final PropertyTable table;
  private final List<Lease> leases = new ArrayList<>();

  JobProperties(
      Namespace job,
      Topology topology,
      Plan plan,
      List<FieldSlot> fields,
      List<JobDriver.Heading> columns) {
    this.job = job;
    this.topology = topology;
    this.plan = plan;
    this.fields = fields;
    this.columns = plan.save().isEmpty() ? List.of() : columns;
    this.table = new PropertyTable(topology.stored().namespace(), topology.stored().header());
  }

  /** Takes the right to write what it will save. */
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
      try (Edition now = table.current();
          RegionGroup copies = new RegionGroup(job, Plan.RUN_OWNER)) {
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

  /** The copy is in the field's own type, and has its first value where the property has none. */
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
        copies.allocate(Plan.inputRegion(field.index()), ElementType.LONG, column.words().length());
    Copies.words(
        column.wordMapping(),
        words.map(),
        words.length(),
        (index, word) ->
            Words.isAbsent(type, word)
                ? field.initial()
                : doubles ? Double.doubleToRawLongBits(Words.asDouble(type, word)) : word);
    words.seal();
    if (type == PropertyType.TEXT) {
      Region<byte[]> text =
          copies.allocate(
              Plan.inputTextRegion(field.index()), ElementType.BYTE, column.text().length());
      Copies.bytes(column.text(), text.map(), 0);
      text.seal();
    }
  }

  /** Makes the regions into which workers write what is to be saved, beside the result. */
  void allocateOutputs() {
    saved()
        .forEach(
            field ->
                job.allocate(
                        Plan.outputRegion(field.index()),
                        ElementType.LONG,
                        table.lengthOf(infoOf(field)),
                        Plan.OUTPUT_OWNER)
                    .close());
    IntStream.range(0, columns.size())
        .filter(column -> columns.get(column).kind() == ColumnSource.Kind.OBJECT)
        .forEach(
            column ->
                job.allocate(
                        Plan.shownRegion(column),
                        ElementType.LONG,
                        topology.idLimit(),
                        Plan.OUTPUT_OWNER)
                    .close());
  }

  private static PropertyInfo infoOf(FieldSlot field) {
    Binding binding = field.binding();
    return new PropertyInfo(
        requireNonNull(binding.savedAs()),
        binding.kind() == Binding.Kind.LONG ? PropertyType.LONG : PropertyType.DOUBLE,
        binding.kind() == Binding.Kind.EDGE);
  }

  /** Vertices that the job has added are left out, and those that it has removed get no value. */
  void publish(List<Seat> seats) {
    List<Draft> drafts = new ArrayList<>();
    saved()
        .forEach(
            field ->
                drafts.add(
                    new Draft(
                        infoOf(field),
                        0,
                        (words, text) ->
                            copy(
                                Plan.outputRegion(field.index()),
                                infoOf(field),
                                words,
                                (id, word) -> word))));
    for (int column = 0; column < columns.size(); column++) {
      drafts.add(draftOf(column, seats.subList(0, seats.size() - 1)));
    }
    if (!drafts.isEmpty()) {
      table.publish(drafts);
    }
  }

  private Draft draftOf(int column, List<Seat> seats) {
    ColumnSource.Kind kind = columns.get(column).kind();
    PropertyInfo info =
        new PropertyInfo(
            nameOf(column),
            kind == ColumnSource.Kind.OBJECT
                ? PropertyType.TEXT
                : PropertyType.valueOf(kind.name()),
            false);
    if (kind != ColumnSource.Kind.OBJECT) {
      return new Draft(
          info,
          0,
          (words, text) ->
              copy(
                  Plan.columnRegion(column),
                  info,
                  words,
                  (id, word) ->
                      kind == ColumnSource.Kind.VERTEX && (word < 0 || word >= table.lengthOf(info))
                          ? Words.absent(info.type())
                          : word));
    }
    // Each partition has written its own text. By the id at which its range ends, where that goes:
    NavigableMap<Long, Long> starts = new TreeMap<>();
    long[] offsets = new long[seats.size() + 1];
    for (int partition = 0; partition < seats.size(); partition++) {
      starts.putIfAbsent((long) seats.get(partition).range().end(), offsets[partition]);
      try (Region<byte[]> text =
          job.open(seats.get(partition).shownTextRegion(column), ElementType.BYTE)) {
        offsets[partition + 1] = offsets[partition] + text.length();
      }
    }
    return new Draft(
        info,
        offsets[seats.size()],
        (words, text) -> {
          copy(
              Plan.shownRegion(column),
              info,
              words,
              (id, word) -> Words.moved(word, starts.higherEntry(id).getValue()));
          for (int partition = 0; partition < seats.size(); partition++) {
            try (Region<byte[]> part =
                job.open(seats.get(partition).shownTextRegion(column), ElementType.BYTE)) {
              Copies.bytes(part, text, offsets[partition]);
            }
          }
        });
  }

  private void copy(String region, PropertyInfo info, Mapping<long[]> to, Copies.Change change) {
    try (Region<long[]> from = job.open(region, ElementType.LONG)) {
      Copies.words(
          from.map(),
          to,
          table.lengthOf(info),
          (index, word) ->
              info.onEdges() || topology.exists(index)
                  ? change.of(index, word)
                  : Words.absent(info.type()));
    }
  }

  @Override
  public void close() {
    table.close();
    leases.forEach(Lease::close);
  }
}
