/**
 * Online access to a stored graph: vertex handles, shortest paths, traversals and look-ups. The
 * memory and time of a query depend only on what it visits.
 */
@NullMarked
package io.cruet.graph.internal.query;

import org.jspecify.annotations.NullMarked;
