/**
 * Assigns ranges of vertices to workers. It watches how busy the workers are, and moves the
 * boundaries to even out their load.
 */
@NullMarked
package io.cruet.master.internal.balance;

import org.jspecify.annotations.NullMarked;
