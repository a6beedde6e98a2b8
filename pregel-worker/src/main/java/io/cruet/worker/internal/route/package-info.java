/**
 * The routes by which broadcasts reach the vertices at the far ends of edges: pull, push and
 * exchange. RouteChooser picks one for each partition in each superstep.
 */
@NullMarked
package io.cruet.worker.internal.route;

import org.jspecify.annotations.NullMarked;
