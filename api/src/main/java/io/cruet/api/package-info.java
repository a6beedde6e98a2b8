/**
 * What a vertex program sees. Subclass {@link io.cruet.api.LongVertex}, {@link
 * io.cruet.api.DoubleVertex} or {@link io.cruet.api.Vertex}, and write {@code compute()}.
 */
@NullMarked
package io.cruet.api;

import org.jspecify.annotations.NullMarked;
