/**
 * Named regions of memory, striped over memory servers. Reserving, allocating and mapping are the
 * control path; a mapping's reads and writes then go straight to memory.
 */
@NullMarked
package io.cruet.store;

import org.jspecify.annotations.NullMarked;
