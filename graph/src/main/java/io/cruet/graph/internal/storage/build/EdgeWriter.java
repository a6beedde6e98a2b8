package io.cruet.graph.internal.storage.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.storage.keys.VertexKeys;
import io.cruet.graph.internal.storage.layout.NumericNames;
import io.cruet.graph.internal.storage.layout.WeightType;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * One thread's way to add to a graph that is being built. It turns names into <em>keys</em>, which
 * stand for them in edges, and allocates nothing for an edge or a name that it has seen.
 */
public final class EdgeWriter {
  /** Stands for the key of a name that is still to be looked up. */
  private static final int LATER = Integer.MIN_VALUE;

  private static final int MAX_LATER = 256;

  /** A float holds every whole number of this many bits. */
  private static final int EXACT_FLOAT_BITS = 24;

  private final VertexKeys keys;
  private final EdgeSpool spool;
  private final EdgeBatch batch = new EdgeBatch();
  private final IntArrayList declared = new IntArrayList();
  private final byte[] digits = new byte[20];
  private final long directLimit;
  private int directKeys;
  private int fitting = WeightType.ANY;
  private double minWeight = Double.POSITIVE_INFINITY;
  private boolean hasUnweighted;

  // Small whole weights are only summarized. Their bits together fit in just the types that all do.
  private int wholeWeightBits;
  private int minWholeWeight = Integer.MAX_VALUE;

  private boolean flushed;

  // The names that are to be looked up together, and the first edge that may need one.
  private byte[] laterText = new byte[0];
  private final int[] laterEnds = new int[MAX_LATER + 2];
  private final long[] scratch = new long[2 * laterEnds.length];
  private int later;
  private int firstWaiting;

  EdgeWriter(VertexKeys keys, EdgeSpool spool, boolean twoWay) {
    batch.twoWay = twoWay;
    this.keys = keys;
    this.spool = spool;
    this.directLimit = keys.directLimit();
  }

  public int key(long name) {
    if (name >= 0 && name < directLimit) {
      directKeys = Math.max(directKeys, (int) name + 1);
      return (int) name;
    }
    int at = digits.length;
    for (long rest = name; rest != 0; rest /= 10) {
      digits[--at] = (byte) ('0' + Math.abs(rest % 10));
    }
    if (name < 0) {
      digits[--at] = '-';
    }
    return keys.intern(digits, at, digits.length);
  }

  /** Returns the key of a name in UTF-8, which is a number's if the name is one. */
  public int key(byte[] text, int from, int to) {
    if (NumericNames.isCanonical(text, from, to)) {
      long number = NumericNames.parse(text, from, to);
      if (number >= 0 && number < directLimit) {
        return key(number);
      }
    }
    return keys.intern(text, from, to);
  }

  /**
   * As {@link #key(byte[], int, int)}, and much faster, but the result is good only for this
   * writer's next edge: the source must be asked for first, and then the target.
   */
  public int keyForNextEdge(byte[] text, int from, int to) {
    if (NumericNames.isCanonical(text, from, to)) {
      return key(text, from, to);
    }
    int start = later == 0 ? 0 : laterEnds[later - 1];
    if (start + to - from > laterText.length) {
      laterText = Arrays.copyOf(laterText, 2 * (start + to - from));
    }
    System.arraycopy(text, from, laterText, start, to - from);
    laterEnds[later++] = start + to - from;
    return LATER;
  }

  private void lookUpLater() {
    keys.dictionary().internAll(laterText, laterEnds, later, scratch);
    for (int i = firstWaiting, next = 0; next < later; i++) {
      batch.sources[i] = batch.sources[i] == LATER ? ~laterEnds[next++] : batch.sources[i];
      batch.targets[i] = batch.targets[i] == LATER ? ~laterEnds[next++] : batch.targets[i];
    }
    later = 0;
    firstWaiting = batch.size;
  }

  public int key(String name) {
    byte[] text = name.getBytes(UTF_8);
    return key(text, 0, text.length);
  }

  /** Adds a vertex, whether or not any edge touches it. Adding one twice does no harm. */
  public void vertex(int key) {
    declared.add(key);
  }

  /** Adds an edge with no weight of its own. It weighs 1 if others have weights. */
  public void edge(int source, int target) {
    hasUnweighted = true;
    append(source, target, 1);
  }

  public void edge(int source, int target, double weight) {
    fitting &= WeightType.fitting(weight);
    if (weight < minWeight) {
      minWeight = weight;
    }
    append(source, target, weight);
  }

  /** Adds an edge whose weight is a whole number, which saves testing it for every type. */
  public void edgeOfWholeWeight(int source, int target, long weight) {
    if (weight >>> EXACT_FLOAT_BITS == 0) {
      wholeWeightBits |= (int) weight;
      minWholeWeight = Math.min(minWholeWeight, (int) weight);
      append(source, target, (int) weight);
    } else {
      edge(source, target, (double) weight);
    }
  }

  private void append(int source, int target, double weight) {
    int at = batch.size++;
    batch.sources[at] = source;
    batch.targets[at] = target;
    batch.weights[at] = weight;
    if (batch.size == EdgeBatch.CAPACITY) {
      flush();
    } else if (later >= MAX_LATER) {
      lookUpLater();
    }
  }

  void flush() {
    if (batch.size > 0) {
      if (later > 0) {
        lookUpLater();
      }
      if (minWholeWeight != Integer.MAX_VALUE) {
        fitting &= WeightType.fitting(wholeWeightBits);
        minWeight = Math.min(minWeight, minWholeWeight);
      }
      spool.write(batch, WeightType.narrowest(fitting));
      batch.size = 0;
      firstWaiting = 0;
      flushed = true;
    }
  }

  boolean hasEdges() {
    return flushed || batch.size > 0;
  }

  /** Returns the set of types that hold every weight up to the last flush. */
  int fitting() {
    return fitting;
  }

  /** Returns the least weight up to the last flush, or infinity if there has been no edge. */
  double minWeight() {
    return hasUnweighted ? Math.min(minWeight, 1) : minWeight;
  }

  int directKeys() {
    return directKeys;
  }

  IntArrayList declared() {
    return declared;
  }
}
