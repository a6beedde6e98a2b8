package io.cruet.client.support;

import io.cruet.api.DoubleVertex;
import io.cruet.api.LongVertex;
import io.cruet.api.VertexProgram;
import io.cruet.client.Job;
import java.lang.reflect.Constructor;
import java.util.EnumMap;
import java.util.Map;
import java.util.Random;

/**
 * Settings that change how a job is run, and never its result.
 *
 * @param techniques those that are switched on or off. The engine decides the others
 * @param partitioner applies only to a program that can take a vertex cut
 */
public record JobVariant(
    Job.Delivery delivery,
    Job.Layout layout,
    Map<Job.Technique, Boolean> techniques,
    Job.Partitioner partitioner) {

  /** Leaves everything but the delivery to the engine. */
  public static JobVariant of(Job.Delivery delivery) {
    return new JobVariant(delivery, Job.Layout.AUTO, Map.of(), Job.Partitioner.RANGES);
  }

  /** Picks a layout that suits the delivery, some techniques, and now and then a vertex cut. */
  public static JobVariant random(Random random, Job.Delivery delivery) {
    Job.Partitioner partitioner =
        random.nextInt(3) == 0 ? anyOf(Job.Partitioner.values(), random) : Job.Partitioner.RANGES;
    Job.Layout layout = anyOf(Job.Layout.values(), random);
    Map<Job.Technique, Boolean> techniques = new EnumMap<>(Job.Technique.class);
    for (Job.Technique technique : Job.Technique.values()) {
      boolean on = random.nextBoolean();
      // Finishing early changes results.
      if (technique != Job.Technique.FINISH_EARLY && random.nextInt(3) == 0) {
        techniques.put(technique, on);
      }
    }
    boolean impossible = layout == Job.Layout.EDGES && delivery == Job.Delivery.PULL;
    return new JobVariant(delivery, impossible ? Job.Layout.AUTO : layout, techniques, partitioner);
  }

  private static <T> T anyOf(T[] choices, Random random) {
    return choices[random.nextInt(choices.length)];
  }

  /** Returns the job with these settings. Where one is the default, the job keeps its own. */
  public Job applyTo(Job job) {
    Job varied = job.withDelivery(delivery);
    if (layout != Job.Layout.AUTO) {
      varied = varied.withLayout(layout);
    }
    for (Map.Entry<Job.Technique, Boolean> technique : techniques.entrySet()) {
      varied = varied.withTechnique(technique.getKey(), technique.getValue());
    }
    return partitioner != Job.Partitioner.RANGES && combinesNumbers(job.program())
        ? varied.withPartitioner(partitioner)
        : varied;
  }

  /** A vertex cut needs a combiner of numbers. */
  private static boolean combinesNumbers(Class<? extends VertexProgram> type) {
    try {
      Constructor<? extends VertexProgram> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      VertexProgram program = constructor.newInstance();
      return program instanceof LongVertex longs
          ? longs.combiner() != null
          : program instanceof DoubleVertex doubles && doubles.combiner() != null;
    } catch (ReflectiveOperationException e) {
      throw new AssertionError("cannot construct " + type, e);
    }
  }
}
