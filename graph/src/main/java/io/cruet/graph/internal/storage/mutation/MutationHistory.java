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
 * One process's place in a job's changes to its graph. The master keeps them all in a region, so
 * that any process can catch up from any point. Each superstep's are a count of logs, and then each
 * log after its length.
 */
public final class MutationHistory {
  private final Namespace job;
  private final MutableTopology topology;

  /** The region that has been read or written last, and how much of it has been applied. */
  private String region = "";

  private long length;

  /** The size of that region if this object made it, and else 0. No two masters write to one. */
  private long room;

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
   * Applies what it has not seen of the first words of a region, and returns whether there was any.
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

  /** Applies one superstep's logs, and adds them to the history. Any new region gets that owner. */
  public void add(List<long[]> logs, String owner) {
    topology.apply(logs);
    long needed = length + 1 + logs.stream().mapToLong(log -> 1L + log.length).sum();
    if (needed > room) {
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

  /** The old region stays, as the last commit names it. */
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
      room = size;
    }
  }
}
