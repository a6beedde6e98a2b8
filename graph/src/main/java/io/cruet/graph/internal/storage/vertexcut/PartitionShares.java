package io.cruet.graph.internal.storage.vertexcut;

import io.cruet.graph.BadInputException;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.List;

/** The share of the edges that each part should get. */
public final class PartitionShares {
  /** The limit lets a set of parts be stored as the bits of one word. */
  public static final int MAX_PARTS = Long.SIZE;

  private final double[] totals;

  /** Creates shares in proportion to {@code sizes}. */
  public PartitionShares(List<Double> sizes) {
    if (sizes.isEmpty() || sizes.size() > MAX_PARTS) {
      throw new BadInputException(
          "a vertex cut has from 1 to " + MAX_PARTS + " parts, not " + sizes.size());
    } else if (!sizes.stream().allMatch(size -> size >= 1e-9 && size <= 1e9)) {
      throw new BadInputException("each share must be from 1e-9 to 1e9, unlike those in " + sizes);
    }
    totals = new double[sizes.size() + 1];
    double sum = sizes.stream().mapToDouble(size -> size).sum();
    for (int part = 0; part < sizes.size(); part++) {
      totals[part + 1] = totals[part] + sizes.get(part) / sum;
    }
  }

  public int count() {
    return totals.length - 1;
  }

  public double of(int part) {
    return totals[part + 1] - totals[part];
  }

  /** Returns the part whose share of the interval from 0 to 1 contains {@code point}. */
  int at(double point) {
    int found = Arrays.binarySearch(totals, 1, count(), point);
    return found >= 0 ? found : -found - 2;
  }

  /** Hashes a key to a part, with probabilities equal to the shares. */
  int byHash(long key) {
    return at((HashCommon.murmurHash3(key + 1) >>> 11) * 0x1p-53);
  }
}
