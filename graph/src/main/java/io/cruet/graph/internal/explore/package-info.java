/**
 * Online access to a stored graph: handles on vertices, and open properties. It is Carafe's API,
 * over a cache of the caller's choosing.
 */
@NullMarked
package io.cruet.graph.internal.explore;

import org.jspecify.annotations.NullMarked;
