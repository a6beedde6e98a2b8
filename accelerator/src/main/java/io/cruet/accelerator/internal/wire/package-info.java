/**
 * The protocol between a worker's agent and an accelerator daemon. Commands cross a Unix socket,
 * and bulk data lies in shared memory.
 */
@NullMarked
package io.cruet.accelerator.internal.wire;

import org.jspecify.annotations.NullMarked;
