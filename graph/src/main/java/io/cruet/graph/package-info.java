/**
 * What users say and learn about a graph: how to read its file, and what it turned out to hold. The
 * layout, the cache and the readers are internal.
 */
@NullMarked
package io.cruet.graph;

import org.jspecify.annotations.NullMarked;
