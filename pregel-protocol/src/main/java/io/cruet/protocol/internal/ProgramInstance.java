package io.cruet.protocol.internal;

import io.cruet.api.VertexProgram;
import io.cruet.api.internal.AggregatorSlot;
import io.cruet.api.internal.ColumnSource;
import io.cruet.api.internal.Cursor;
import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.ParameterSlot;
import io.cruet.api.internal.Programs;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One object of a vertex program, with the engine's hold on its parameters and aggregators. */
public final class ProgramInstance {
  private final VertexProgram program;
  private final Declarations declarations;

  /** Calls the constructor that takes no arguments. */
  public ProgramInstance(Class<? extends VertexProgram> type) {
    this.program = construct(type);
    this.declarations = Programs.declarations(program);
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

  public void setTotals(List<Long> totals) {
    for (int i = 0; i < totals.size(); i++) {
      declarations.aggregators().get(i).setTotal(totals.get(i));
    }
  }

  /** Returns what has been added to each aggregator since the last call. */
  public List<Long> takePartials() {
    List<Long> partials = new ArrayList<>(declarations.aggregators().size());
    for (AggregatorSlot slot : declarations.aggregators()) {
      partials.add(slot.partial());
      slot.setPartial(slot.identity());
    }
    return partials;
  }

  /**
   * Merges partial totals: of one superstep alone, or on top of what persistent aggregators hold.
   */
  public List<Long> merge(List<List<Long>> partials, boolean carryOver) {
    List<Long> totals = new ArrayList<>(declarations.aggregators().size());
    for (AggregatorSlot slot : declarations.aggregators()) {
      totals.add(
          ProgramFailure.guard(
              program.getClass(),
              "in an aggregator",
              () -> {
                long total = carryOver ? slot.carried() : slot.identity();
                for (List<Long> partial : partials) {
                  total = slot.combine(total, partial.get(totals.size()));
                }
                return total;
              }));
    }
    return totals;
  }
}
