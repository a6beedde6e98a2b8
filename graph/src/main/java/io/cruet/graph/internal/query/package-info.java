/**
 * Online queries: shortest paths, traversals and look-ups, and their answers as JSON. Their memory
 * and time follow what they visit.
 */
@NullMarked
package io.cruet.graph.internal.query;

import org.jspecify.annotations.NullMarked;
