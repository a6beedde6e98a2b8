package io.cruet.worker.internal.daemon;

import io.cruet.store.internal.TransferClock;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;

/** What a worker has done since its process started. It is safe for any number of threads. */
final class WorkerMetrics {
  final LongAdder busyNanos = new LongAdder();
  final LongAdder fetchNanos = new LongAdder();

  /** Runs some of a job's work, and adds its busy time and store time to the totals. */
  <T> T timing(Supplier<T> work) {
    long start = System.nanoTime();
    long fetched = TransferClock.nanos();
    try {
      return work.get();
    } finally {
      busyNanos.add(System.nanoTime() - start);
      fetchNanos.add(TransferClock.nanos() - fetched);
    }
  }
}
