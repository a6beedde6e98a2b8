package io.cruet.protocol.internal;

import io.cruet.api.VertexProgram;
import io.cruet.api.internal.AggregatorSlot;
import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.FieldSlot;
import io.cruet.api.internal.ObjectSlot;
import io.cruet.api.internal.ParameterSlot;
import io.cruet.api.internal.PrioritySlot;
import io.cruet.api.internal.Programs;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One object of a vertex program, with the engine's access to its parameters, fields and
 * aggregators.
 */
public final class ProgramInstance {
  private final VertexProgram program;
  private final Declarations declarations;
  private final KryoSerializer serializer;

  /** Calls the constructor that takes no arguments. */
  public ProgramInstance(Class<? extends VertexProgram> type) {
    this.program = construct(type);
    this.declarations = Programs.declarations(program);
    this.serializer = new KryoSerializer(type, declarations.codings());
  }

  private static VertexProgram construct(Class<? extends VertexProgram> type) {
    try {
      Constructor<? extends VertexProgram> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor.newInstance();
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw new ProgramFailure(
          type, "while it was being made", e.getCause() == null ? e : e.getCause());
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new ProgramFailure(type, "while it was being made", e);
    }
  }

  /** Gives it parameters that the master has checked, and a cursor. */
  public ProgramInstance attach(Map<String, String> parameters, Cursor cursor) {
    declarations.parameters().forEach(slot -> slot.bind(parameters.get(slot.spec().name())));
    ProgramFailure.guard(
        program.getClass(),
        "while it was being made",
        () -> {
          declarations.objects().forEach(slot -> slot.attach(serializer));
          return this;
        });
    Programs.attach(program, cursor);
    return this;
  }

  public VertexProgram program() {
    return program;
  }

  public List<ParameterSlot<?>> parameters() {
    return declarations.parameters();
  }

  public List<ColumnSource> columns() {
    return ProgramFailure.guard(
        program.getClass(), "in columns()", () -> Programs.columns(program));
  }

  public KryoSerializer serializer() {
    return serializer;
  }

  /** Returns the priority that the program has declared, or null. */
  public @Nullable PrioritySlot priority() {
    return declarations.priority();
  }

  public List<FieldSlot> fields() {
    return declarations.fields();
  }

  /** Makes this the master's object, which may set globals. */
  public void allowSetting() {
    declarations.objects().forEach(ObjectSlot::allowSetting);
  }

  public void setTotals(AggregatorValues totals) {
    for (int i = 0; i < totals.words().size(); i++) {
      declarations.aggregators().get(i).setTotal(totals.words().get(i));
    }
    for (int i = 0; i < totals.objects().size(); i++) {
      declarations.objects().get(i).setTotal(totals.objects().get(i));
    }
  }

  /** Returns the totals that it was given, with the globals that it has set since. */
  public AggregatorValues totals() {
    return collect((slot, i) -> slot.total(), (slot, i) -> slot.encodedTotal());
  }

  /** Returns what has been added to each aggregator since the last call. */
  public AggregatorValues takePartials() {
    return collect((slot, i) -> slot.takePartial(), (slot, i) -> slot.takePartial());
  }

  /**
   * Merges partial totals. With {@code carryOver}, persistent aggregators start from their last
   * totals.
   */
  public AggregatorValues merge(List<AggregatorValues> partials, boolean carryOver) {
    List<AggregatorValues> given = new ArrayList<>(partials);
    given.removeIf(AggregatorValues.NONE::equals);
    return collect(
        (slot, i) -> {
          long total = carryOver ? slot.carried() : slot.identity();
          for (AggregatorValues partial : given) {
            total = slot.combine(total, partial.words().get(i));
          }
          return total;
        },
        (slot, i) ->
            slot.merge(
                given.stream().map(partial -> partial.objects().get(i)).toList(), carryOver));
  }

  private AggregatorValues collect(
      BiFunction<AggregatorSlot, Integer, Long> word,
      BiFunction<ObjectSlot<?>, Integer, byte[]> object) {
    if (declarations.aggregators().isEmpty() && declarations.objects().isEmpty()) {
      return AggregatorValues.NONE;
    }
    return ProgramFailure.guard(
        program.getClass(),
        "in an aggregator",
        () -> {
          AggregatorValues totals = new AggregatorValues(new ArrayList<>(), new ArrayList<>());
          declarations
              .aggregators()
              .forEach(slot -> totals.words().add(word.apply(slot, totals.words().size())));
          declarations
              .objects()
              .forEach(slot -> totals.objects().add(object.apply(slot, totals.objects().size())));
          return totals;
        });
  }
}
