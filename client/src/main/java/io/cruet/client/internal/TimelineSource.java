package io.cruet.client.internal;

import io.cruet.protocol.internal.Timeline;

/**
 * Figures of a job that come with its timeline. Every {@link io.cruet.client.JobStats} is one, and
 * a cluster's {@link io.cruet.client.JobStatus}.
 */
public interface TimelineSource {
  Timeline timeline();
}
