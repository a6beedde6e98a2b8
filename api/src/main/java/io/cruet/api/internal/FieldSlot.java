package io.cruet.api.internal;

/** One program object's hold on something that the engine keeps for it, by number. */
public final class FieldSlot {
  private final long initial;
  private final boolean shared;
  private int index = -1;
  private Cursor cursor = new Cursor();

  public FieldSlot(long initial, boolean shared) {
    this.initial = initial;
    this.shared = shared;
  }

  void claim(int number) {
    if (index >= 0) {
      throw new IllegalStateException(
          "a declaration is shared between program objects; its field must not be static");
    }
    index = number;
  }

  void attach(Cursor attached) {
    cursor = attached;
  }

  public Cursor cursor() {
    if (index < 0) {
      throw new IllegalStateException("a field or a walk was not passed to declare()");
    }
    return cursor;
  }

  public int index() {
    return index;
  }

  public long initial() {
    return initial;
  }

  public boolean isShared() {
    return shared;
  }

  public FieldSlot checkShared() {
    if (!shared) {
      throw new IllegalStateException(
          "another vertex's field can be read only if it is declared with shared()");
    }
    return this;
  }
}
