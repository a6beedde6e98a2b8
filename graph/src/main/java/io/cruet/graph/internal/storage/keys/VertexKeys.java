package io.cruet.graph.internal.storage.keys;

/**
 * Stand-ins for names, until all are known and ids can be given. A small number is its own key and
 * costs no lookup. Any other name is entry {@code i} of a dictionary, and has the key {@code ~i}.
 * Once reading is over, each key has a <em>slot</em>: a dense index for tables.
 */
public final class VertexKeys {
  private final NameDictionary dictionary = new NameDictionary();
  private int directLimit;
  private int directSlots;

  /**
   * Tables have a slot for every number up to the largest seen, so the input's size bounds that.
   */
  public VertexKeys(long inputBytes) {
    this.directLimit = (int) Math.min(1 << 30, Math.max(1 << 16, inputBytes / 8));
  }

  /** Makes larger numbers their own keys. No key may have been given out yet. */
  public void raiseDirectLimit(int limit) {
    directLimit = Math.max(directLimit, limit);
  }

  public int directLimit() {
    return directLimit;
  }

  public int intern(byte[] text, int from, int to) {
    return ~dictionary.intern(text, from, to);
  }

  /** Ends the giving out of keys, of which the direct ones are all below {@code directKeys}. */
  public void freeze(int directKeys) {
    directSlots = directKeys;
    NameDictionary.checkCount((long) directSlots + dictionary.size());
  }

  public int slot(int key) {
    return slot(directSlots, key);
  }

  public static int slot(int directSlots, int key) {
    return key >= 0 ? key : directSlots + ~key;
  }

  /** Returns whether every name is a number that is its own key. */
  public boolean areAllDirect() {
    return dictionary.size() == 0;
  }

  public int directSlots() {
    return directSlots;
  }

  public int slotCount() {
    return directSlots + dictionary.size();
  }

  public NameDictionary dictionary() {
    return dictionary;
  }
}
