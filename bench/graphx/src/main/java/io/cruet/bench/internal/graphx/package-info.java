/** The GraphX side of the benchmark. It runs in a process of its own, with Spark's libraries. */
@NullMarked
package io.cruet.bench.internal.graphx;

import org.jspecify.annotations.NullMarked;
