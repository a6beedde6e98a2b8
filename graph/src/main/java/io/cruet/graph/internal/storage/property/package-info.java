/**
 * A graph's named columns in the store, and the manifest that says which are current. Columns are
 * published all at once, and each has one writer at a time.
 */
@NullMarked
package io.cruet.graph.internal.storage.property;

import org.jspecify.annotations.NullMarked;
