/**
 * The two seams of the store: a transport reaches memory servers, and a catalog knows regions by
 * name. A session joins them for one client.
 */
@NullMarked
package io.cruet.store.internal;

import org.jspecify.annotations.NullMarked;
