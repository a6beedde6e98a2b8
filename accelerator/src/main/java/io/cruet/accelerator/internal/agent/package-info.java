/**
 * The worker's side of an accelerator, which follows the GX-Plug design. It divides the graph into
 * blocks, caches them on OpenCL devices, and runs them through a pipeline.
 */
@NullMarked
package io.cruet.accelerator.internal.agent;

import org.jspecify.annotations.NullMarked;
