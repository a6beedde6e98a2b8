/**
 * The core of the store's client. {@code StoreClient} combines two interfaces: a {@code Transport},
 * which reaches memory servers, and a {@code RegionCatalog}, which finds regions by name.
 */
@NullMarked
package io.cruet.store.internal;

import org.jspecify.annotations.NullMarked;
