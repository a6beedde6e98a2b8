/**
 * The commands that check a machine or a cluster. They report RDMA problems, measure the store, and
 * run jobs under injected faults.
 */
@NullMarked
package io.cruet.cli.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
