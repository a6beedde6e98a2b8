/**
 * The commands that start a cluster's daemons and its HTTP service. They can also set up and run a
 * whole cluster on this machine.
 */
@NullMarked
package io.cruet.cli.internal.cluster;

import org.jspecify.annotations.NullMarked;
