package io.cruet.client.recovery;

/** A guard that can be left out, to show that its absence is noticed. */
enum InjectedBug {
  NONE,
  WORKERS_UNFENCED,
  MASTERS_UNFENCED
}
