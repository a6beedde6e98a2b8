package io.cruet.graph.internal.storage.build;

import io.cruet.graph.internal.storage.layout.WeightType;

/** Some edges' weights, in an array of the type that the store would hold them in. */
final class PackedWeights<A> {
  final WeightType<A> type;
  final A array;

  PackedWeights(WeightType<A> type, int count) {
    this.type = type;
    this.array = type.element().newArray(count);
  }

  /** Packs weights, which the type must hold exactly. */
  static <A> PackedWeights<A> of(WeightType<A> type, double[] weights, int count) {
    PackedWeights<A> packed = new PackedWeights<>(type, count);
    for (int i = 0; i < count; i++) {
      type.set(packed.array, i, weights[i]);
    }
    return packed;
  }

  void unpack(double[] into, int count) {
    for (int i = 0; i < count; i++) {
      into[i] = type.get(array, i);
    }
  }

  /** Returns the first {@code count} weights in a type that is at least as wide. */
  @SuppressWarnings("unchecked") // The types are the same object, so B is A.
  <B> B as(WeightType<B> wanted, int count) {
    if (wanted == type) {
      return (B) array;
    }
    double[] weights = new double[count];
    unpack(weights, count);
    return of(wanted, weights, count).array;
  }
}
