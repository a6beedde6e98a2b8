package io.cruet.cli.internal.console;

import io.cruet.graph.CacheOptions;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that size the local cache of a graph's blocks, which are fetched from the store. */
public final class CacheOption {
  @Option(
      names = "--cache",
      paramLabel = "SIZE",
      converter = UnitConverters.Bytes.class,
      description =
          "How much of a graph to keep, such as 4G. Default: a third of a worker's heap, or an"
              + " eighth for queries.")
  @Nullable Long bytes;

  @Option(
      names = "--block",
      paramLabel = "SIZE",
      converter = UnitConverters.Bytes.class,
      description =
          "How much is fetched at a time. Default: up to 256K for a worker, and 64K for queries.")
  @Nullable Long block;

  public CacheOptions options() {
    CacheOptions options =
        bytes == null ? CacheOptions.defaults() : CacheOptions.defaults().withCapacity(bytes);
    return block == null
        ? options
        : options.withBlockBytes((int) Math.min(block, Integer.MAX_VALUE));
  }

  /** Returns the arguments that pass these options on to another process. */
  public List<String> arguments() {
    options();
    return Stream.concat(
            Stream.ofNullable(bytes).map(size -> "--cache=" + size),
            Stream.ofNullable(block).map(size -> "--block=" + size))
        .toList();
  }
}
