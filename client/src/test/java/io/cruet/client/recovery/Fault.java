package io.cruet.client.recovery;

/** What can go wrong. */
enum Fault {
  WORKER_CRASH,
  WORKER_PAUSE,
  WORKER_LEAVING,
  MASTER_CRASH,
  MASTER_PAUSE
}
