/**
 * A graph that is open for reading. It joins the layout to the builder, which makes the in-edges
 * when they are first needed.
 */
@NullMarked
package io.cruet.graph.internal;

import org.jspecify.annotations.NullMarked;
