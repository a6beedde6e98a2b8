/**
 * A graph that is open for reading. It joins the layout to the builder, which makes each form of
 * the edges when it is first needed.
 */
@NullMarked
package io.cruet.graph.internal;

import org.jspecify.annotations.NullMarked;
