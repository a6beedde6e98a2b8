/**
 * Plans a job and drives its barrier. The state machine is apart from the loop that feeds it, so it
 * can be tested with no workers.
 */
@NullMarked
package io.cruet.master.internal;

import org.jspecify.annotations.NullMarked;
