package io.cruet.master.internal.plan;

import io.cruet.api.internal.ParameterSlot;
import io.cruet.graph.BadInputException;
import io.cruet.graph.internal.Quoting;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.graph.internal.storage.layout.NameCursor;
import io.cruet.graph.internal.storage.vertexcut.PartitionShares;
import io.cruet.protocol.internal.ExecutionStrategy;
import io.cruet.protocol.internal.ProgramInstance;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** Checks what the user gave a job against what its program declares. */
public final class JobValidator {
  public static final String ITERATIONS = "iterations";

  private JobValidator() {}

  /**
   * Checks everything that does not need the graph, so that a mistake is reported before the graph
   * is loaded.
   *
   * @return the parameters by name, with {@code iterations} among them if the program takes it
   */
  public static Map<String, String> check(JobSpec job) {
    ExecutionStrategy strategy = job.layout().strategy();
    if (strategy.cutsVertices() && job.layout().partitions() > PartitionShares.MAX_PARTS) {
      throw new BadInputException(
          "a vertex cut has at most "
              + PartitionShares.MAX_PARTS
              + " partitions, not "
              + job.layout().partitions());
    }
    if (strategy.layout() == ExecutionStrategy.Layout.EDGES
        && strategy.delivery() == ExecutionStrategy.Delivery.PULL) {
      throw new BadInputException(
          "nothing can be pulled over an edge array; leave out --layout or --delivery");
    }
    int modifiers = job.program().getModifiers();
    if (Modifier.isAbstract(modifiers)
        || Stream.of(job.program().getDeclaredConstructors())
            .noneMatch(made -> made.getParameterCount() == 0)) {
      throw new BadInputException(
          job.program().getName()
              + " cannot be made: it must not be abstract, must be static if nested, and needs a"
              + " constructor with no arguments");
    }
    List<ParameterSlot<?>> declared = new ProgramInstance(job.program()).parameters();
    List<String> names = declared.stream().map(slot -> slot.spec().name()).toList();
    Map<String, String> given = new TreeMap<>(job.parameters());
    if (names.contains(ITERATIONS)) {
      job.iterations().ifPresent(count -> given.put(ITERATIONS, Integer.toString(count)));
    }
    String program = job.program().getSimpleName();
    for (String name : given.keySet()) {
      if (!names.contains(name)) {
        throw new BadInputException(
            program
                + " has no parameter "
                + Quoting.of(name)
                + "; it takes "
                + (names.isEmpty() ? "none" : String.join(", ", names)));
      }
    }
    declared.forEach(slot -> check(program, slot, given.get(slot.spec().name())));
    return given;
  }

  private static void check(String program, ParameterSlot<?> slot, @Nullable String text) {
    ParameterSlot.Spec<?> spec = slot.spec();
    if (text == null && spec.required()) {
      String option =
          spec.name().equals("source") ? "--source NAME" : "--param " + spec.name() + "=VALUE";
      throw new BadInputException(
          program
              + " needs the parameter "
              + spec.name()
              + (spec.description().isEmpty() ? "" : " (" + spec.description() + ")")
              + "; give it with "
              + option);
    } else if (text != null && !spec.isVertex()) {
      bind(slot, text, text);
    }
  }

  /** Returns the parameters as a plan carries them, with the names of vertices turned into ids. */
  public static Map<String, String> resolve(
      JobSpec job, List<ParameterSlot<?>> declared, StoredGraph graph) {
    Map<String, String> given = check(job);
    try (NameCursor names = graph.names().cursor()) {
      for (ParameterSlot<?> slot : declared) {
        String name = given.get(slot.spec().name());
        if (name != null && slot.spec().isVertex()) {
          List<String> wanted =
              slot.spec().isVertexList() && names.find(name) < 0 ? split(name) : List.of(name);
          String ids =
              wanted.stream()
                  .distinct()
                  .map(one -> idOf(one, slot.spec().name(), names, graph))
                  .collect(Collectors.joining(","));
          bind(slot, ids, name);
          given.put(slot.spec().name(), ids);
        }
      }
    }
    return given;
  }

  private static List<String> split(String list) {
    try (CSVParser parser =
        CSVParser.parse(list, CSVFormat.RFC4180.builder().setIgnoreSurroundingSpaces(true).get())) {
      List<String> names = parser.stream().flatMap(CSVRecord::stream).toList();
      return names.isEmpty() ? List.of(list) : names;
    } catch (IOException | UncheckedIOException e) {
      return List.of(list);
    }
  }

  private static String idOf(String name, String parameter, NameCursor names, StoredGraph graph) {
    int id = names.find(name);
    if (id < 0) {
      throw new BadInputException(
          "the "
              + parameter
              + " "
              + Quoting.of(name)
              + " is not a vertex of the graph, whose names run from "
              + Quoting.of(names.nameAt(0))
              + " to "
              + Quoting.of(names.nameAt(graph.vertexCount() - 1)));
    }
    return Integer.toString(id);
  }

  private static void bind(ParameterSlot<?> slot, String text, String shown) {
    try {
      slot.bind(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "the parameter "
              + slot.spec().name()
              + " must be "
              + slot.spec().expected()
              + ", not "
              + Quoting.of(shown),
          e);
    }
  }
}
