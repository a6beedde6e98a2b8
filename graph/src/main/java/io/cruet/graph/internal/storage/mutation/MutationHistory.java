package io.cruet.graph.internal.storage.mutation;

import io.cruet.graph.internal.storage.property.RegionCopier;
import io.cruet.store.ElementType;
import io.cruet.store.Mapping;
import io.cruet.store.Namespace;
import io.cruet.store.Region;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * The history of a job's graph mutations, and how much of it this process has applied. The master
 * appends to it in a region, so that any process can catch up from any point. Each superstep's
 * entry is the number of logs, and then each log preceded by its length.
 */
public final class MutationHistory {
  private final Namespace job;
  private final MutableTopology topology;

  /** The region that was last read or written, and how many of its words have been applied. */
  private String region = "";

  private long length;

  /**
   * The region's capacity if this object allocated it, and otherwise 0, so that no two masters
   * write to the same region.
   */
  private long capacity;

  public MutationHistory(Namespace job, MutableTopology topology) {
    this.job = job;
    this.topology = topology;
  }

  public String region() {
    return region;
  }

  public long length() {
    return length;
  }

  /**
   * Applies the entries that are new among a region's first {@code committed} words, and returns
   * whether there were any.
   */
  public boolean catchUp(String name, long committed) {
    if (length == committed) {
      return false;
    }
    try (Region<long[]> open = job.open(name, ElementType.LONG)) {
      Mapping<long[]> words = open.map();
      while (length < committed) {
        List<long[]> logs = new ArrayList<>();
        for (long left = take(words, 1)[0]; left > 0; left--) {
          logs.add(take(words, (int) take(words, 1)[0]));
        }
        topology.apply(logs);
      }
    }
    region = name;
    return true;
  }

  private long[] take(Mapping<long[]> from, int count) {
    long[] words = new long[count];
    from.read(length, words, 0, count);
    length += count;
    return words;
  }

  /**
   * Applies one superstep's logs, and appends them to the history. If a larger region is needed, it
   * gets {@code owner}.
   */
  public void add(List<long[]> logs, String owner) {
    topology.apply(logs);
    long needed = length + 1 + logs.stream().mapToLong(log -> 1L + log.length).sum();
    if (needed > capacity) {
      move(2 * needed, owner);
    }
    try (Region<long[]> open = job.open(region, ElementType.LONG)) {
      Mapping<long[]> words = open.map();
      put(words, logs.size());
      for (long[] log : logs) {
        put(words, log.length);
        put(words, log);
      }
    }
  }

  private void put(Mapping<long[]> to, long... words) {
    to.write(length, words, 0, words.length);
    length += words.length;
  }

  /**
   * Copies the history to a larger region. The old one is kept, because the last commit refers to
   * it.
   */
  private void move(long size, String owner) {
    try (Region<long[]> larger =
            job.allocate(
                "changes." + Long.toHexString(ThreadLocalRandom.current().nextLong()),
                ElementType.LONG,
                size,
                owner);
        Region<long[]> old = length == 0 ? null : job.open(region, ElementType.LONG)) {
      if (old != null) {
        RegionCopier.words(old.map(), larger.map(), length, (index, word) -> word);
      }
      region = larger.name();
      capacity = size;
    }
  }
}
