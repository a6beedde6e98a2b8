package io.cruet.api.internal;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * The source and the settings of a {@link io.cruet.api.Kernel}.
 *
 * @param generatesLast whether the order is merge, apply, generate, as in gather-apply-scatter
 */
public record KernelSpec(
    String source, boolean generatesLast, boolean votes, List<Input> inputs, List<Output> outputs) {
  public static final int MAX_MEMBERS = 8;

  private static final int MAX_SOURCE = 1 << 20;

  /** How a device combines what vertices add to an aggregator. */
  public enum Fold {
    SUM,
    MIN,
    MAX;

    public static Fold of(int index) {
      if (index < 0) {
        throw new IllegalArgumentException(
            "a kernel can add only to an aggregator that was made by sum(), min() or max()");
      }
      return values()[index];
    }
  }

  /** A member that vertices read. */
  public record Input(String member, DoubleSupplier value) {}

  /** A member that vertices set, and the consumer of their total, which comes as a 64-bit word. */
  public record Output(String member, boolean isDouble, Fold fold, LongConsumer total) {}

  public KernelSpec {
    if (source.length() > MAX_SOURCE
        || inputs.size() > MAX_MEMBERS
        || outputs.size() > MAX_MEMBERS) {
      throw new IllegalArgumentException(
          "a kernel has at most "
              + MAX_SOURCE
              + " characters, reads at most "
              + MAX_MEMBERS
              + " numbers, and adds to at most as many aggregators; this one has "
              + source.length()
              + ", "
              + inputs.size()
              + " and "
              + outputs.size());
    }
    Stream.concat(inputs.stream().map(Input::member), outputs.stream().map(Output::member))
        .filter(name -> !name.matches("[A-Za-z_]\\w*"))
        .findFirst()
        .ifPresent(
            name -> {
              throw new IllegalArgumentException(
                  "'" + name + "' cannot be the name of a member in C");
            });
  }

  public KernelSpec with(Input input) {
    return new KernelSpec(
        source,
        generatesLast,
        votes,
        Stream.concat(inputs.stream(), Stream.of(input)).toList(),
        outputs);
  }

  public KernelSpec with(Output output) {
    return new KernelSpec(
        source,
        generatesLast,
        votes,
        inputs,
        Stream.concat(outputs.stream(), Stream.of(output)).toList());
  }
}
