/**
 * Regions seen as arrays of blocks. A cursor pins one block at a time in a clock cache, or borrows
 * the store's own chunk where the store is in this process.
 */
@NullMarked
package io.cruet.graph.internal.storage.cache;

import org.jspecify.annotations.NullMarked;
