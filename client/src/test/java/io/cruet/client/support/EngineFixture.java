package io.cruet.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobSpecs;
import io.cruet.client.Result;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.internal.local.InProcessTransport;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;

/** One way to run jobs. Closing it checks that they left nothing in the store. */
public final class EngineFixture implements AutoCloseable {
  private static final long SERVER_BYTES = 1L << 31;

  public final Cruet cruet;
  private final InProcessTransport pool;
  private final int partitions;
  private final Job.Delivery delivery;
  private final String description;
  private final List<UnaryOperator<Job>> settings = new ArrayList<>();
  private boolean oneJob;
  private Job.Partitioner partitioner = Job.Partitioner.RANGES;

  /** With {@code tiny}, chunks are small and the cache copies just enough blocks for the pins. */
  public EngineFixture(
      int threads, int workers, int partitions, Job.Delivery delivery, boolean tiny) {
    this.pool = new InProcessTransport(3, SERVER_BYTES, tiny ? 1 << 10 : 1 << 21);
    ClockCache cache = tiny ? ClockCache.copying(64L * 32 * threads, 64) : ClockCache.borrowing(0);
    this.cruet =
        new EmbeddedSession(pool.connect("test"), cache, threads, workers, JobSpecs.ACCESS);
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

  public static EngineFixture plain() {
    return new EngineFixture(2, 1, 1, Job.Delivery.AUTO, false);
  }

  public static EngineFixture random(Random random, int partitions, Job.Delivery delivery) {
    EngineFixture fixture =
        new EngineFixture(
            1 + random.nextInt(3),
            1 + random.nextInt(3),
            partitions,
            delivery,
            random.nextBoolean());
    fixture.vary(new Random(RandomMessageProgram.mix(random.nextLong())));
    return fixture;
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

  public Graph load(String text, ReadOptions options) {
    return cruet.load(
        new ByteArrayInputStream(text.replace(" / ", "\n").getBytes(UTF_8)),
        "test",
        options.withOneJob(oneJob));
  }

  public Result run(Job job, String text) {
    return run(job, load(text, ReadOptions.defaults()));
  }

  public Result run(Job job, Graph graph) {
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

  public static Map<String, Object> values(Result result) {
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
