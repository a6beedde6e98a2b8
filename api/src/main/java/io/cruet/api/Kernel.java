package io.cruet.api;

import io.cruet.api.internal.KernelSpec;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * A program's steps as short OpenCL C functions, with which an accelerator can run its dense
 * supersteps. They must agree with {@code compute()}, because any vertex may be run by either. A
 * {@code word} is the program's {@code long} or {@code double}.
 *
 * <pre>{@code
 * Kernel.bsp("""
 *     word generate(word value, double weight) { return value + weight; }
 *     word merge(word a, word b) { return min(a, b); }
 *     int apply(Vertex *v) {
 *       if (!v->hasMail) return ON_HOST;
 *       if (v->mail >= v->value) return HALT;
 *       v->value = v->mail;
 *       return SEND | HALT;
 *     }""");
 * }</pre>
 *
 * <p>{@code apply} may set {@code value}, and read {@code hasMail} (whether there is a message),
 * {@code mail} (the merged message), {@code id}, {@code nameOrder}, {@code outDegree}, {@code
 * superstep}, {@code phase}, {@code level} and {@code vertexCount}. It returns any of {@code SEND}
 * (along out-edges), {@code SEND_BACK} (along in-edges), {@code HALT} and {@code FINISH}; or {@code
 * ON_HOST} to leave this vertex to {@code compute()}.
 *
 * <p>Each method returns a new kernel.
 */
public final class Kernel {
  // The engine reads this through Programs.
  private final KernelSpec spec;

  private Kernel(KernelSpec spec) {
    this.spec = spec;
  }

  /**
   * Returns a kernel whose steps run in the order generate, merge, apply. A vertex sends its value,
   * and {@code word generate(word value, double weight)} is the edge function.
   */
  public static Kernel bsp(String source) {
    return new Kernel(new KernelSpec(source, false, false, List.of(), List.of()));
  }

  /**
   * Returns a kernel whose steps run in the order merge, apply, generate. A vertex that sends then
   * calls {@code word generate(const Vertex *v)}, and edges carry that as it is.
   */
  public static Kernel gas(String source) {
    return new Kernel(new KernelSpec(source, true, false, List.of(), List.of()));
  }

  /**
   * For a program with no combiner: equal messages are counted as votes, and {@code mail} is the
   * winner. {@code bool merge(word a, uint aVotes, word b, uint bVotes)} says whether {@code a}
   * beats {@code b}.
   */
  public Kernel voting() {
    return new Kernel(
        new KernelSpec(spec.source(), spec.generatesLast(), true, spec.inputs(), spec.outputs()));
  }

  /**
   * Gives each vertex a {@code double} member that is worked out once for each superstep, from
   * parameters, aggregators and the like.
   */
  public Kernel reading(String member, DoubleSupplier value) {
    return new Kernel(spec.with(new KernelSpec.Input(member, value)));
  }

  /**
   * Gives each vertex a {@code double} member, and adds what it sets there to a sum, a minimum or a
   * maximum.
   */
  public Kernel addingTo(String member, DoubleAggregator aggregator) {
    List<DoubleCombiner> known =
        List.of(DoubleCombiner.SUM, DoubleCombiner.MIN, DoubleCombiner.MAX);
    return new Kernel(
        spec.with(
            new KernelSpec.Output(
                member,
                true,
                KernelSpec.Fold.of(known.indexOf(aggregator.combiner())),
                word -> aggregator.add(Double.longBitsToDouble(word)))));
  }

  /**
   * Gives each vertex a {@code long} member, and adds what it sets there to a sum, a minimum or a
   * maximum.
   */
  public Kernel addingTo(String member, LongAggregator aggregator) {
    List<LongCombiner> known = List.of(LongCombiner.SUM, LongCombiner.MIN, LongCombiner.MAX);
    return new Kernel(
        spec.with(
            new KernelSpec.Output(
                member,
                false,
                KernelSpec.Fold.of(known.indexOf(aggregator.combiner())),
                aggregator::add)));
  }
}
