/**
 * Drives one job from its submission to its result. It joins the plan, the barrier and the load
 * balancer, and prepares the store between supersteps.
 */
@NullMarked
package io.cruet.master.internal;

import org.jspecify.annotations.NullMarked;
