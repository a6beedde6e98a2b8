/**
 * What sessions offer to the service and the dashboard beyond the public API. It also translates
 * engine failures into the public exceptions.
 */
@NullMarked
package io.cruet.client.internal;

import org.jspecify.annotations.NullMarked;
