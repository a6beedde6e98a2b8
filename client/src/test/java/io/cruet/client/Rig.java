package io.cruet.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.cache.ClockCache;
import io.cruet.store.internal.local.LocalPool;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;

/** One way to run jobs. Closing it checks that they left nothing in the store. */
final class Rig implements AutoCloseable {
  private static final long SERVER_BYTES = 1L << 31;

  final Cruet cruet;
  private final LocalPool pool;
  private final int partitions;
  private final Job.Delivery delivery;
  private final String description;
  private final List<UnaryOperator<Job>> settings = new ArrayList<>();
  private boolean oneJob;
  private Job.Partitioner partitioner = Job.Partitioner.RANGES;

  /** With {@code tiny}, chunks are small and the cache copies just enough blocks for the pins. */
  Rig(int threads, int workers, int partitions, Job.Delivery delivery, boolean tiny) {
    this.pool = new LocalPool(3, SERVER_BYTES, tiny ? 1 << 10 : 1 << 21);
    ClockCache cache = tiny ? ClockCache.copying(64L * 32 * threads, 64) : ClockCache.borrowing(0);
    this.cruet = new EmbeddedCruet(pool.connect("test"), cache, threads, workers);
    this.partitions = partitions;
    this.delivery = delivery;
    this.description =
        threads
            + " threads, "
            + workers
            + " workers, "
            + partitions
            + " partitions, "
            + delivery
            + (tiny ? ", tiny cache" : "");
  }

  static Rig plain() {
    return new Rig(2, 1, 1, Job.Delivery.AUTO, false);
  }

  static Rig random(Random random, int partitions, Job.Delivery delivery) {
    Rig rig =
        new Rig(
            1 + random.nextInt(3),
            1 + random.nextInt(3),
            partitions,
            delivery,
            random.nextBoolean());
    rig.vary(new Random(Script.mix(random.nextLong())));
    return rig;
  }

  /**
   * Picks a layout and a partitioner, and turns on or off some of the techniques that change no
   * result.
   */
  private void vary(Random random) {
    oneJob = random.nextBoolean();
    partitioner =
        random.nextInt(3) == 0 ? Job.Partitioner.values()[random.nextInt(6)] : partitioner;
    Job.Layout layout = Job.Layout.values()[random.nextInt(4)];
    if (layout != Job.Layout.EDGES || delivery != Job.Delivery.PULL) {
      settings.add(job -> job.withLayout(layout));
    }
    for (Job.Technique technique : Job.Technique.values()) {
      boolean on = random.nextBoolean();
      if (technique != Job.Technique.FINISH_EARLY && random.nextInt(3) == 0) {
        settings.add(job -> job.withTechnique(technique, on));
      }
    }
  }

  ReadOptions reading() {
    return ReadOptions.defaults().withOneJob(oneJob);
  }

  Graph load(String text, ReadOptions options) {
    return cruet.load(
        new ByteArrayInputStream(text.replace(" / ", "\n").getBytes(UTF_8)),
        "test",
        options.withOneJob(oneJob));
  }

  Result run(Job job, String text) {
    return run(job, load(text, ReadOptions.defaults()));
  }

  Result run(Job job, Graph graph) {
    Job varied = job.withPartitions(partitions).withDelivery(delivery);
    for (UnaryOperator<Job> setting : settings) {
      varied = setting.apply(varied);
    }
    try {
      return cruet.run(
          partitioner == Job.Partitioner.RANGES ? varied : varied.withPartitioner(partitioner),
          graph);
    } catch (BadInputException e) {
      if (partitioner == Job.Partitioner.RANGES) {
        throw e;
      }
      return cruet.run(varied, graph);
    }
  }

  static Map<String, Object> values(Result result) {
    Map<String, Object> values = new LinkedHashMap<>();
    result.forEach(row -> values.put(row.name(), row.value()));
    return values;
  }

  @Override
  public String toString() {
    return description;
  }

  @Override
  public void close() {
    cruet.close();
    assertThat(pool.connect("auditor").freeBytes())
        .as("free bytes with " + this)
        .isEqualTo(3 * SERVER_BYTES);
  }
}
