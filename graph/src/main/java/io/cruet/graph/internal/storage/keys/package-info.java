/**
 * Gives each vertex name a numeric key while a graph is being read. The builder later turns keys
 * into ids.
 */
@NullMarked
package io.cruet.graph.internal.storage.keys;

import org.jspecify.annotations.NullMarked;
