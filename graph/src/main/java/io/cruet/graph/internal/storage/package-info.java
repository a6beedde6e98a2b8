/**
 * A graph in the store that is open for reading. The sub-packages define its layout, build it,
 * cache it, and add properties, mutations and vertex cuts to it.
 */
@NullMarked
package io.cruet.graph.internal.storage;

import org.jspecify.annotations.NullMarked;
