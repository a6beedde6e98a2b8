/** What sessions show to the dashboard beyond the public API. It may change in any release. */
@NullMarked
package io.cruet.client.internal;

import org.jspecify.annotations.NullMarked;
