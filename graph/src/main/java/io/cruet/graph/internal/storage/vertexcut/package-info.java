/**
 * Vertex cuts: ways to place each edge on one of several parts, so that a hub's edges are shared
 * out. Parts may have unequal shares.
 */
@NullMarked
package io.cruet.graph.internal.storage.vertexcut;

import org.jspecify.annotations.NullMarked;
