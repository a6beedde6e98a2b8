/**
 * Keeps the JIT compiler's profiles of different programs apart. The engine's hottest loops are
 * loaded afresh for every program.
 */
@NullMarked
package io.cruet.worker.internal.jit;

import org.jspecify.annotations.NullMarked;
