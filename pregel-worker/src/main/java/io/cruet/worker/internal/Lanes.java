package io.cruet.worker.internal;

import io.cruet.api.VertexProgram;
import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.graph.internal.storage.layout.Direction;
import io.cruet.protocol.internal.AggregatorValues;
import io.cruet.protocol.internal.KryoSerializer;
import io.cruet.worker.internal.mail.Inbox;
import io.cruet.worker.internal.mail.Outbox;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** A job's lanes. Each is made by its own thread, so that their memory lies apart. */
final class Lanes {
  /**
   * What holds for one pass over a partition's vertices.
   *
   * @param pushedAtOnce the directions in which broadcasts are sure to be pushed, and so need not
   *     be recorded
   */
  record Turn(
      int superstep, int phase, long level, AggregatorValues totals, Set<Direction> pushedAtOnce) {}

  private final JobContext job;
  private final PerThread<Lane> lanes;
  private Turn now = new Turn(0, 0, 0, AggregatorValues.NONE, Set.of());

  /** Counts the changes of partition, stage or time, after each of which a lane must catch up. */
  private long turn;

  Lanes(JobContext job) {
    this.job = job;
    this.lanes = new PerThread<>(job.pool(), thread -> new Lane(job, thread));
  }

  void setTime(int superstep, int phase, long level, AggregatorValues totals) {
    now = new Turn(superstep, phase, level, totals, Set.of());
  }

  /** Starts a pass over a partition's vertices. */
  void nextTurn() {
    turn++;
  }

  void nextTurn(long level, Set<Direction> pushedAtOnce) {
    now = new Turn(now.superstep(), now.phase(), level, now.totals(), pushedAtOnce);
    turn++;
  }

  /** Returns a thread's lane, ready for this turn. */
  Lane enter(int thread, VertexState state, Inbox inbox) {
    Lane lane = lanes.get(thread);
    if (lane.turn != turn) {
      lane.turn = turn;
      lane.start(state, inbox, now);
    }
    return lane;
  }

  /** Only that thread may call this. */
  Outbox outboxOf(int thread) {
    return lanes.get(thread).outbox();
  }

  /** Only that thread may call this. */
  KryoSerializer serializerOf(int thread) {
    return lanes.get(thread).instance().serializer();
  }

  /** Only that thread may call this. */
  VertexProgram programOf(int thread) {
    return lanes.get(thread).instance().program();
  }

  /** Returns whether any vertex has stayed awake since the last call. */
  boolean takeLeftAwake() {
    boolean any = false;
    for (Lane lane : all()) {
      any |= lane.leftAwake;
      lane.leftAwake = false;
    }
    return any;
  }

  /** Returns what has been added to the aggregators since the last call. */
  AggregatorValues takePartials() {
    List<AggregatorValues> partials = new ArrayList<>();
    all().forEach(lane -> partials.add(lane.instance().takePartials()));
    return job.prototype().merge(partials, false);
  }

  List<Lane> all() {
    return lanes.all();
  }
}
