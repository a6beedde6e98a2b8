/**
 * What a partition's vertices hold between supersteps: values, fields, and which of them are awake.
 * It is all plain arrays in the worker's heap.
 */
@NullMarked
package io.cruet.worker.internal.state;

import org.jspecify.annotations.NullMarked;
