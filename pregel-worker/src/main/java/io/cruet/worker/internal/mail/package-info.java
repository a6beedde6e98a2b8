/**
 * The mailbox matrix: mail from a thread's outbox, through a row in the store, to a partition's
 * inbox. Every message is one word here, and for an object that word points into a payload.
 */
@NullMarked
package io.cruet.worker.internal.mail;

import org.jspecify.annotations.NullMarked;
