/**
 * Vertex cuts: strategies that place each edge on one of several parts, so that the edges of a
 * high-degree vertex are spread out. Parts may have unequal shares.
 */
@NullMarked
package io.cruet.graph.internal.storage.vertexcut;

import org.jspecify.annotations.NullMarked;
