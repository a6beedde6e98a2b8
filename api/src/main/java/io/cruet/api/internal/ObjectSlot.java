package io.cruet.api.internal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One program object's view of an aggregator of objects or, if there is no combiner, of a global.
 * Totals travel as bytes, and an empty array stands for the identity.
 */
public final class ObjectSlot<T> {
  /** Turns objects into bytes and back. */
  public interface Bytes {
    byte[] encode(Object object);

    Object decode(byte[] bytes);
  }

  private static final byte[] NONE = {};

  private final String name;
  private final Supplier<T> identity;
  private final @Nullable BinaryOperator<T> combiner;
  private final boolean persistent;
  private @Nullable Bytes bytes;
  private boolean settable;
  private @Nullable T partial;
  private byte[] encodedTotal = NONE;
  private @Nullable T total;

  public ObjectSlot(
      String name, Supplier<T> identity, @Nullable BinaryOperator<T> combiner, boolean persistent) {
    this.name = name;
    this.identity = identity;
    this.combiner = combiner;
    this.persistent = persistent;
  }

  public ObjectSlot<T> asPersistent() {
    return new ObjectSlot<>(name, identity, combiner, true);
  }

  public String name() {
    return name;
  }

  public void attach(Bytes serializer) {
    if (bytes != null) {
      throw new IllegalStateException(
          name + " is shared between program objects; its field must not be static");
    }
    bytes = serializer;
  }

  /** Lets this object set a global, as only the master's may. */
  public void allowSetting() {
    settable = true;
  }

  public void add(T value) {
    // The combiner may keep or change what it is given.
    T own =
        value instanceof String
                || value instanceof Long
                || value instanceof Double
                || value instanceof Integer
            ? value
            : decode(bytes().encode(value));
    partial = combine(partial == null ? identity.get() : partial, own);
  }

  public void set(T value) {
    if (!settable) {
      throw new IllegalStateException(name + " can be set only by a method that is given a Master");
    }
    setTotal(bytes().encode(requireNonNull(value, "a global must not be null")));
  }

  public T total() {
    if (total == null) {
      total = fresh(encodedTotal);
    }
    return total;
  }

  public byte[] encodedTotal() {
    return encodedTotal;
  }

  public void setTotal(byte[] encoded) {
    if (!Arrays.equals(encoded, encodedTotal)) {
      encodedTotal = encoded;
      total = null;
    }
  }

  /** Returns what has been added since the last call. */
  public byte[] takePartial() {
    T taken = partial;
    partial = null;
    return taken == null ? NONE : bytes().encode(taken);
  }

  /** Merges partial totals: alone, or on top of the total if that is persistent. */
  public byte[] merge(List<byte[]> partials, boolean carryOver) {
    List<byte[]> parts =
        Stream.concat(Stream.of(carryOver && persistent ? encodedTotal : NONE), partials.stream())
            .filter(part -> part.length > 0)
            .toList();
    if (parts.size() < 2) {
      return parts.isEmpty() ? NONE : parts.get(0);
    }
    return bytes().encode(parts.stream().map(this::decode).reduce(this::combine).orElseThrow());
  }

  private T combine(T a, T b) {
    return requireNonNull(
        requireNonNull(combiner).apply(a, b), "an aggregator's combiner must not return null");
  }

  private T fresh(byte[] encoded) {
    bytes();
    return encoded.length == 0 ? identity.get() : decode(encoded);
  }

  @SuppressWarnings("unchecked") // Only this slot's objects are encoded for it.
  private T decode(byte[] encoded) {
    return (T) bytes().decode(encoded);
  }

  private Bytes bytes() {
    if (bytes == null) {
      throw new IllegalStateException(
          name + " is not ready; pass it to declare(), and use it after the constructor");
    }
    return bytes;
  }
}
