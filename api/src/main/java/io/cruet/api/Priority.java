package io.cruet.api;

import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.Declarations;
import io.cruet.api.internal.PrioritySlot;
import java.util.function.DoubleToLongFunction;

/**
 * Says that a {@linkplain VertexProgram#isMonotone monotone} program wants only messages that
 * improve on a vertex's value, and in which order it wants them. Pass it to {@link
 * VertexProgram#declare}.
 *
 * <p>The program's combiner must pick the better of two numbers, as a minimum or a maximum does.
 * After the first superstep of a phase, a vertex's value must change only to a better message that
 * it has received. Cruet may then drop a message that does not beat the value, and deliver the
 * others bucket by bucket, lowest first, with no barrier between buckets. For shortest paths that
 * is delta-stepping:
 *
 * <pre>{@code
 * private final Priority nearestFirst = declare(Priority.of(distance -> (long) (distance / 100)));
 * }</pre>
 *
 * <p>It is a hint, which the result must not depend on.
 */
public final class Priority extends Declaration {
  private final PrioritySlot slot;

  private Priority(PrioritySlot slot) {
    this.slot = slot;
  }

  /**
   * Returns a priority that puts each message in a numbered bucket. The function may read
   * parameters and aggregators, but nothing of a vertex.
   */
  public static Priority of(DoubleToLongFunction bucketOfMessage) {
    return new Priority(new PrioritySlot(requireNonNull(bucketOfMessage)));
  }

  /**
   * Returns whether this job follows the priority, which it does only if it runs local rounds. If
   * not, a program can order its work with {@link VertexProgram#wakeAtLevel}. Call this from {@code
   * compute()}.
   */
  public boolean isFollowed() {
    return slot.isFollowed();
  }

  @Override
  void register(Declarations declarations) {
    declarations.add(slot);
  }
}
