/**
 * What users say and learn about a graph: how to read and write its file, what it holds, and how to
 * explore and query it. The layout, the cache and the readers are internal.
 */
@NullMarked
package io.cruet.graph;

import org.jspecify.annotations.NullMarked;
