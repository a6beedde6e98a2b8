package io.cruet.worker.internal;

import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.worker.internal.state.ArrayPool;

/** What a worker has from job to job: its threads, its memory and its devices. */
public record WorkerHost(ThreadPool pool, ArrayPool arrays, Accelerators accelerators) {}
