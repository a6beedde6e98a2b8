/**
 * The embedded session and the cluster session behind the public interfaces. They load graphs, run
 * jobs, and own the graphs and results that they return.
 */
@NullMarked
package io.cruet.client.internal.session;

import org.jspecify.annotations.NullMarked;
