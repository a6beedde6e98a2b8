/**
 * Keeps the compiler's view of each program apart. The engine's hottest loops are loaded afresh for
 * every program.
 */
@NullMarked
package io.cruet.worker.internal.jit;

import org.jspecify.annotations.NullMarked;
