package io.cruet.worker.internal;

import io.cruet.graph.internal.parallel.PerThread;
import io.cruet.protocol.internal.Serializer;
import io.cruet.protocol.internal.Totals;
import io.cruet.worker.internal.mail.Inbox;
import java.util.ArrayList;
import java.util.List;

/** A job's lanes. Each is made by its own thread, so that their memory lies apart. */
final class Lanes {
  private final JobContext job;
  private final PerThread<Lane> lanes;
  private int superstep;
  private int phase;
  private long level;
  private Totals totals = Totals.NONE;

  /** Counts the changes of partition, stage or time, after each of which a lane must catch up. */
  private long turn;

  Lanes(JobContext job) {
    this.job = job;
    this.lanes = new PerThread<>(job.team(), thread -> new Lane(job, thread));
  }

  void setTime(int superstep, int phase, long level) {
    this.level = level;
    this.superstep = superstep;
    this.phase = phase;
  }

  void setTotals(Totals totals) {
    this.totals = totals;
  }

  /** Starts a pass over a partition's vertices. */
  void nextTurn() {
    turn++;
  }

  /** Returns a thread's lane, ready for this turn. */
  Lane enter(int thread, VertexState state, Inbox inbox) {
    Lane lane = lanes.get(thread);
    if (lane.turn != turn) {
      lane.turn = turn;
      lane.start(state, inbox, superstep, phase, level, totals);
    }
    return lane;
  }

  /** Only that thread may call this. */
  Serializer serializerOf(int thread) {
    return lanes.get(thread).instance().serializer();
  }

  /** Returns what has been added to the aggregators since the last call. */
  Totals takePartials() {
    List<Totals> partials = new ArrayList<>();
    all().forEach(lane -> partials.add(lane.instance().takePartials()));
    return job.prototype().merge(partials, false);
  }

  List<Lane> all() {
    return lanes.all();
  }
}
