package io.cruet.api;

import io.cruet.api.internal.Declarations;

/**
 * A part of a program, such as a parameter or an aggregator, to be passed to {@link
 * VertexProgram#declare}. Later releases may permit more kinds.
 */
public abstract sealed class Declaration
    permits Parameter,
        LongAggregator,
        DoubleAggregator,
        Aggregator,
        Global,
        LongField,
        DoubleField,
        ObjectField,
        DoubleEdgeField,
        Neighbors,
        Priority,
        Codec {
  Declaration() {}

  abstract void register(Declarations declarations);
}
