/**
 * How a graph lies in the store: a header, names in order, and adjacency arrays. Cursors read each
 * part through the cache, one thread to a cursor.
 */
@NullMarked
package io.cruet.graph.internal.storage.layout;

import org.jspecify.annotations.NullMarked;
