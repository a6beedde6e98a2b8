package io.cruet.api;

import io.cruet.api.internal.Declarations;

/** A parameter or an aggregator, to be passed to {@link VertexProgram#declare}. */
public abstract sealed class Declaration permits Parameter, LongAggregator, DoubleAggregator {
  Declaration() {}

  abstract void register(Declarations declarations);
}
