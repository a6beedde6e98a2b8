package io.cruet.worker.internal;

import io.cruet.graph.internal.parallel.Team;
import io.cruet.store.Store;
import io.cruet.worker.internal.mail.WordArrays;

/**
 * What a worker has from job to job: its name, its way to the store, its threads and its memory.
 */
public record WorkerHost(String name, Store store, Team team, WordArrays arrays) {}
