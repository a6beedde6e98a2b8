/**
 * What an agent and a daemon tell each other. Commands cross a Unix socket, and bulk data lies in
 * shared memory.
 */
@NullMarked
package io.cruet.accelerator.internal.wire;

import org.jspecify.annotations.NullMarked;
