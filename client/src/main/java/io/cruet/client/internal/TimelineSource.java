package io.cruet.client.internal;

import io.cruet.protocol.internal.Timeline;

/**
 * Gives access to a job's timeline. Every {@link io.cruet.client.JobStats} implements this, and so
 * does the {@link io.cruet.client.JobStatus} of a cluster's job.
 */
public interface TimelineSource {
  Timeline timeline();
}
