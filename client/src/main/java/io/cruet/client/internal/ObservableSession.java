package io.cruet.client.internal;

import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.Result;
import io.cruet.protocol.internal.TimelineRecorder;

/** An embedded session, whose jobs can be watched while they run. */
public interface ObservableSession {
  Result run(Job job, Graph graph, TimelineRecorder recorder);
}
