/**
 * The verbs that the RDMA transport needs, on DiSNI, and what a machine must have for them. Nothing
 * here knows of regions or of the control channel.
 */
@NullMarked
package io.cruet.store.internal.verbs;

import org.jspecify.annotations.NullMarked;
