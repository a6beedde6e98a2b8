/** The engine's side of a vertex program. Nothing here is promised to users. */
@NullMarked
package io.cruet.api.internal;

import org.jspecify.annotations.NullMarked;
