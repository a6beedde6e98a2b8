package io.cruet.worker.internal;

import io.cruet.graph.internal.parallel.Team;
import io.cruet.worker.internal.mail.WordArrays;

/** What a worker has from job to job: its threads and its memory. */
public record WorkerHost(Team team, WordArrays arrays) {}
