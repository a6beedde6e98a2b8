/**
 * The commands that describe, convert, generate, partition, import and query graphs. The options
 * for reading a graph file are declared here once.
 */
@NullMarked
package io.cruet.cli.internal.graph;

import org.jspecify.annotations.NullMarked;
