/**
 * A distributed in-memory store of named arrays, called regions, which are striped over memory
 * servers. Reserving, allocating and mapping are the slower control path; a mapping's reads and
 * writes then go straight to the servers' memory.
 */
@NullMarked
package io.cruet.store;

import org.jspecify.annotations.NullMarked;
