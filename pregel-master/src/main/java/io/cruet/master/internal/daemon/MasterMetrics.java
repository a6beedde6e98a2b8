package io.cruet.master.internal.daemon;

import java.util.concurrent.atomic.LongAdder;

/** What a master has done since its process started. It is safe for any number of threads. */
final class MasterMetrics {
  final LongAdder done = new LongAdder();
  final LongAdder failed = new LongAdder();
  final LongAdder cancelled = new LongAdder();
  final LongAdder supersteps = new LongAdder();
  final LongAdder recoveries = new LongAdder();
}
