/**
 * The store within one process. Its servers hold chunks as Java arrays, which they can lend to
 * readers instead of copying.
 */
@NullMarked
package io.cruet.store.internal.local;

import org.jspecify.annotations.NullMarked;
