package io.cruet.client.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.client.Cruet;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobSpecs;
import io.cruet.client.Result;
import io.cruet.client.internal.result.FinishedJobStats;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.protocol.internal.WorkCounters;
import io.cruet.store.internal.local.InProcessTransport;
import java.io.ByteArrayInputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;

/** One way to run jobs. Closing it checks that they left nothing in the store. */
public final class EngineFixture implements AutoCloseable {
  private static final long SERVER_BYTES = 1L << 31;

  public final Cruet cruet;
  private final InProcessTransport pool;
  private final int partitions;
  private final String machine;
  private JobVariant variant;
  private boolean oneJob;

  /** With {@code tiny}, chunks are small and the cache copies just enough blocks for the pins. */
  public EngineFixture(
      int threads, int workers, int partitions, Job.Delivery delivery, boolean tiny) {
    this.pool = new InProcessTransport(3, SERVER_BYTES, tiny ? 1 << 10 : 1 << 21);
    ClockCache cache = tiny ? ClockCache.copying(64L * 32 * threads, 64) : ClockCache.borrowing(0);
    this.cruet =
        new EmbeddedSession(pool.connect("test"), cache, threads, workers, JobSpecs.ACCESS);
    this.partitions = partitions;
    this.variant = JobVariant.of(delivery);
    this.machine =
        "%d threads, %d workers, %d partitions%s"
            .formatted(threads, workers, partitions, tiny ? ", tiny cache" : "");
  }

  public static EngineFixture plain() {
    return new EngineFixture(2, 1, 1, Job.Delivery.AUTO, false);
  }

  /**
   * Runs a test on a fixture with random threads, workers, cache and {@link JobVariant}. Any
   * failure is reported with all of those.
   */
  public static void withRandom(
      Random random, int partitions, Job.Delivery delivery, Consumer<EngineFixture> test) {
    EngineFixture fixture =
        new EngineFixture(
            1 + random.nextInt(3),
            1 + random.nextInt(3),
            partitions,
            delivery,
            random.nextBoolean());
    Random settings = new Random(RandomMessageProgram.mix(random.nextLong()));
    fixture.oneJob = settings.nextBoolean();
    fixture.variant = JobVariant.random(settings, delivery);
    try (fixture) {
      test.accept(fixture);
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("with " + fixture + ": " + e.getMessage(), e);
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
    return cruet.run(variant.applyTo(job.withPartitions(partitions)), graph);
  }

  /** Returns one of the engine's counts of the work that a job did or saved. */
  public static long count(Result result, WorkCounters.Counter counter) {
    return ((FinishedJobStats) result.stats()).counters().get(counter);
  }

  public static Map<String, Object> values(Result result) {
    Map<String, Object> values = new LinkedHashMap<>();
    result.forEach(row -> values.put(row.name(), row.value()));
    return values;
  }

  @Override
  public String toString() {
    return machine + (oneJob ? ", a graph for one job, " : ", ") + variant;
  }

  @Override
  public void close() {
    cruet.close();
    assertThat(pool.connect("auditor").freeBytes())
        .as("free bytes with " + this)
        .isEqualTo(3 * SERVER_BYTES);
  }
}
