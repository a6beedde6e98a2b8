package io.cruet.cli.internal.diagnostics;

import io.cruet.cli.internal.console.ClusterOption;
import io.cruet.cli.internal.console.Subcommand;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.cli.internal.console.Terminal;
import io.cruet.cli.internal.console.UnitConverters;
import io.cruet.graph.BadInputException;
import io.cruet.store.Batch;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import io.cruet.store.Store;
import io.cruet.store.internal.TransferDirection;
import io.cruet.store.internal.config.ClusterSettings;
import io.cruet.store.internal.config.TransportKind;
import io.cruet.store.internal.zk.ClusterLink;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The {@code cruet bench store} command: measure the store's latency and bandwidth, by the size of
 * a transfer.
 */
@Command(
    name = "store",
    sortOptions = false,
    description = "Measure the store's latency and bandwidth, by the size of a transfer.",
    footer = {
      "",
      "Latency is that of one transfer at a time, as in ib_read_lat. Bandwidth is with many in"
          + " flight, as in ib_read_bw. Both include the copy to or from a Java array."
    })
public final class StoreBenchCommand implements Subcommand {
  private static final int SPAN_BYTES = 1 << 23;
  private static final int MAX_IN_FLIGHT = 128;
  private static final int MAX_SAMPLES = 1 << 20;

  @Mixin ClusterOption cluster = new ClusterOption();

  @Option(
      names = "--transport",
      paramLabel = "NAME",
      description =
          "${COMPLETION-CANDIDATES}. Default: what the connection file says, or with no cluster"
              + " this process's own store.")
  @Nullable TransportKind transport;

  @Option(
      names = "--sizes",
      paramLabel = "SIZE",
      split = ",",
      converter = UnitConverters.Bytes.class,
      description = "Up to 8M each. Default: 8,512,4K,64K,1M,8M.")
  List<Long> sizes = List.of(8L, 512L, 1L << 12, 1L << 16, 1L << 20, 1L << 23);

  @Option(
      names = "--time",
      paramLabel = "TIME",
      converter = UnitConverters.Time.class,
      description = "For each figure, after as long a warm-up. Default: 250ms.")
  Duration time = Duration.ofMillis(250);

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  private final Terminal terminal;
  private final byte[] array = new byte[SPAN_BYTES];

  private StoreBenchCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Command(
      name = "bench",
      description = "Measure a part of Cruet on this machine or a cluster.",
      synopsisSubcommandLabel = "PART")
  static final class Parent {}

  public static CommandLine create(Terminal terminal) {
    return new CommandLine(new Parent())
        .addSubcommand(new StoreBenchCommand(terminal))
        .addSubcommand(new SoakCommand(terminal));
  }

  @Override
  public void run() throws IOException {
    if (sizes.stream().anyMatch(size -> size < 1 || size > SPAN_BYTES)) {
      throw new BadInputException("each of --sizes must be from 1 to 8M");
    } else if (transport == null && !cluster.isGiven()) {
      try (Store store = Store.local(SPAN_BYTES)) {
        measure(store.namespace("bench"));
      }
      return;
    }
    ClusterSettings settings = ClusterSettings.read(cluster.path());
    try (ClusterLink link =
        new ClusterLink(transport == null ? settings : settings.withTransport(transport))) {
      String namespace = link.holds().create("bench", "bench");
      measure(link.store().namespace(namespace));
      link.holds().remove(namespace, "bench");
    }
  }

  private void measure(Namespace namespace) throws IOException {
    TableOutput table =
        new TableOutput(
            "transfers",
            "transport",
            "operation",
            "bytes",
            "medianMicros",
            "p99Micros",
            "megabytesPerSecond");
    try (Region<byte[]> region =
        namespace.allocate("bench", ElementType.BYTE, SPAN_BYTES, "bench")) {
      Mapping<byte[]> mapping = region.map();
      for (TransferDirection direction : TransferDirection.values()) {
        for (long size : sizes) {
          Trial trial = new Trial(mapping, direction, (int) size);
          terminal.report("Transfers of " + size + " bytes", 0, 0);
          trial.latencies();
          long[] nanos = trial.latencies();
          trial.bytesPerSecond();
          table.add(
              String.join("+", mapping.transports()),
              direction.name().toLowerCase(Locale.ROOT),
              size,
              tenths(nanos[nanos.length / 2] / 1e3),
              tenths(nanos[(int) (nanos.length * 0.99)] / 1e3),
              tenths(trial.bytesPerSecond() / 1e6));
        }
      }
    }
    table.print(terminal, json);
  }

  private static double tenths(double value) {
    return Math.round(10 * value) / 10.0;
  }

  /**
   * Times reads or writes of one size. They move through the region, so that every server that
   * holds part of it is used.
   */
  private final class Trial {
    private final Mapping<byte[]> mapping;
    private final TransferDirection direction;
    private final int size;
    private int at;

    Trial(Mapping<byte[]> mapping, TransferDirection direction, int size) {
      this.mapping = mapping;
      this.direction = direction;
      this.size = size;
    }

    private void step() {
      at = at + 2 * size > SPAN_BYTES ? 0 : at + size;
    }

    long[] latencies() {
      long[] nanos = new long[MAX_SAMPLES];
      int count = 0;
      long now = System.nanoTime();
      for (long end = now + time.toNanos();
          count == 0 || (count < MAX_SAMPLES && now - end < 0);
          step()) {
        long start = now;
        if (direction == TransferDirection.READ) {
          mapping.read(at, array, at, size);
        } else {
          mapping.write(at, array, at, size);
        }
        now = System.nanoTime();
        nanos[count++] = now - start;
      }
      return Arrays.stream(nanos, 0, count).sorted().toArray();
    }

    double bytesPerSecond() {
      Batch batch = new Batch();
      long bytes = 0;
      long start = System.nanoTime();
      do {
        for (int i = Math.min(MAX_IN_FLIGHT, SPAN_BYTES / size); i > 0; i--, step()) {
          if (direction == TransferDirection.READ) {
            mapping.read(at, array, at, size, batch);
          } else {
            mapping.write(at, array, at, size, batch);
          }
          bytes += size;
        }
        batch.await();
      } while (System.nanoTime() - start < time.toNanos());
      return 1e9 * bytes / (System.nanoTime() - start);
    }
  }
}
