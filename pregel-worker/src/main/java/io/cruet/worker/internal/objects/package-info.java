/**
 * Carries messages and results that are objects. An object is serialized once, into a page of its
 * partition's payload, and the rest of the engine handles only its address, which is a long.
 */
@NullMarked
package io.cruet.worker.internal.objects;

import org.jspecify.annotations.NullMarked;
