/**
 * The receiving end of a superstep: the table of all broadcasts, and the readers that gather a
 * vertex's messages from it and from the inbox. The grid, vertex cuts and finishing early are
 * variants of that gathering.
 */
@NullMarked
package io.cruet.worker.internal.pull;

import org.jspecify.annotations.NullMarked;
