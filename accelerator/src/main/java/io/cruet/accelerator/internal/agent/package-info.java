/**
 * The worker's side of an accelerator, after GX-Plug. It cuts the graph into blocks, keeps them on
 * devices, and pipelines their runs.
 */
@NullMarked
package io.cruet.accelerator.internal.agent;

import org.jspecify.annotations.NullMarked;
