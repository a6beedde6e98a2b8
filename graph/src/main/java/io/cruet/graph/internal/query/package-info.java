/**
 * Interactive access to a stored graph: vertex handles, shortest paths, traversals and lookups. A
 * query's memory and time depend only on what it visits.
 */
@NullMarked
package io.cruet.graph.internal.query;

import org.jspecify.annotations.NullMarked;
