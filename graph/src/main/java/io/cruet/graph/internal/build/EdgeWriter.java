package io.cruet.graph.internal.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.internal.layout.Integers;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * One thread's way to add to a graph that is being built. It turns names into <em>keys</em>, which
 * stand for them in edges, and allocates nothing for an edge or a name that it has seen.
 */
public final class EdgeWriter {
  private final VertexKeys keys;
  private final EdgeSpool spool;
  private final EdgeBatch batch = new EdgeBatch();
  private final IntArrayList declared = new IntArrayList();
  private final byte[] digits = new byte[20];
  private final long directLimit;
  private int directKeys;
  private boolean weighted;
  private boolean flushed;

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
    if (Integers.isCanonical(text, from, to)) {
      long number = Integers.parse(text, from, to);
      if (number >= 0 && number < directLimit) {
        return key(number);
      }
    }
    return keys.intern(text, from, to);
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
    append(source, target, 1);
  }

  public void edge(int source, int target, double weight) {
    weighted = true;
    append(source, target, weight);
  }

  private void append(int source, int target, double weight) {
    int at = batch.size++;
    batch.sources[at] = source;
    batch.targets[at] = target;
    batch.weights[at] = weight;
    if (batch.size == EdgeBatch.CAPACITY) {
      flush();
    }
  }

  void flush() {
    if (batch.size > 0) {
      spool.write(batch, weighted);
      batch.size = 0;
      flushed = true;
    }
  }

  boolean hasEdges() {
    return flushed || batch.size > 0;
  }

  int directKeys() {
    return directKeys;
  }

  IntArrayList declared() {
    return declared;
  }
}
