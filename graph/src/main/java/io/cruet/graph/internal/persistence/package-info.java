/**
 * Keeps a cluster's named graphs and job checkpoints in a data directory on disk. It restores them
 * from there after memory servers have been lost.
 */
@NullMarked
package io.cruet.graph.internal.persistence;

import org.jspecify.annotations.NullMarked;
