package io.cruet.client.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.client.support.RandomMessageProgram;
import io.cruet.graph.Progress;
import io.cruet.graph.internal.parallel.ThreadPool;
import io.cruet.graph.internal.storage.StoredGraph;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.balance.WorkerSet;
import io.cruet.master.internal.barrier.Commit;
import io.cruet.master.internal.barrier.Coordinator;
import io.cruet.master.internal.plan.JobSpec;
import io.cruet.protocol.internal.CancellationToken;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.TimelineRecorder;
import io.cruet.protocol.internal.WorkerReport;
import io.cruet.protocol.internal.cluster.ProtocolCodec;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.JobAssignment;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.state.ArrayPool;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Runs one job on real masters and workers, over a model of ZooKeeper and of the store. A seed
 * decides who moves next, which message arrives, and who crashes or is taken for dead. Each master
 * has a thread, but only one thread runs at a time.
 */
final class ClusterSimulation {
  private static final int MAX_TURNS = 200_000;
  private static final int MAX_FAULTS = 10;
  private static final int MAX_WORKERS = 4;
  private static final String JOB = "job";

  /** Each fault that has struck, with the kind of step that it fell in. */
  final Set<String> struck = new HashSet<>();

  /** How many directives have been posted by a master that had been replaced. */
  int staleDirectives;

  final SimulatedStore memory = new SimulatedStore();
  private final Random random;
  private final JobSpec job;
  private final StoredGraph graph;
  private final InjectedBug bug;
  private final ProtocolCodec codec;
  private final ThreadPool pool = new ThreadPool(1);
  private final double faultRate;
  private final List<SimulatedWorker> workers = new ArrayList<>();
  private final List<SimulatedMaster> masters = new ArrayList<>();
  private final CompletableFuture<JobDriver.Finished> end = new CompletableFuture<>();
  private int turns;
  private int faults;

  // What ZooKeeper holds.
  private final List<Directive> directives = new ArrayList<>();
  private byte[] commit;
  private int losses;
  private int shifts;
  private boolean shifting;
  private JobPlan plan;
  private SimulatedMaster leader;

  ClusterSimulation(
      long seed, JobSpec job, StoredGraph graph, InjectedBug bug, ProtocolCodec codec) {
    this.random = new Random(RandomMessageProgram.mix(seed));
    this.job = job;
    this.graph = graph;
    this.bug = bug;
    this.codec = codec;
    this.faultRate = List.of(0.003, 0.01, 0.04).get(random.nextInt(3));
  }

  JobDriver.Finished run() throws Exception {
    IntStream.rangeClosed(0, random.nextInt(3)).forEach(i -> workers.add(new SimulatedWorker()));
    leader = new SimulatedMaster();
    leader.baton.release();
    try {
      return end.get(1, TimeUnit.MINUTES);
    } finally {
      for (SimulatedMaster master : masters) {
        master.baton.release();
        master.thread.join(10_000);
      }
      pool.close();
    }
  }

  Namespace namespace() {
    return memory.new Client("reader", false, () -> {}).store.namespace(JOB);
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private Directive latest() {
    return directives.get(directives.size() - 1);
  }

  /** Lets things happen until it is a master's turn, and returns which. */
  private SimulatedMaster nextMaster() {
    while (true) {
      assertThat(++turns).as("turns, with no end to the job").isLessThan(MAX_TURNS);
      List<SimulatedWorker> members =
          workers.stream().filter(simulatedWorker -> !simulatedWorker.client.expired).toList();
      if (faults < MAX_FAULTS && random.nextDouble() < faultRate) {
        strike(any(List.of(Fault.values())), members);
      } else if (members.size() < MAX_WORKERS
          && random.nextInt(members.isEmpty() ? 10 : 150) == 0) {
        workers.add(new SimulatedWorker());
        masters.forEach(master -> master.stale = true);
      } else if (random.nextInt(3) > 0) {
        (members.isEmpty() || random.nextInt(20) == 0 ? any(workers) : any(members)).move();
      } else {
        SimulatedMaster master = random.nextInt(20) == 0 ? any(masters) : leader;
        if (!master.crashed) {
          return master;
        }
      }
    }
  }

  private void strike(Fault fault, List<SimulatedWorker> members) {
    if (fault == Fault.MASTER_CRASH || fault == Fault.MASTER_PAUSE) {
      leader.crashed = fault == Fault.MASTER_CRASH;
      leader.client.expire();
      leader = new SimulatedMaster();
    } else if (members.isEmpty() || !mayLoseAnother()) {
      return;
    } else {
      SimulatedWorker simulatedWorker = any(members);
      simulatedWorker.crashed |= fault == Fault.WORKER_CRASH;
      simulatedWorker.leaving |= fault == Fault.WORKER_LEAVING;
      if (fault == Fault.WORKER_PAUSE) {
        simulatedWorker.expire();
      }
      masters.forEach(master -> master.stale = true);
    }
    faults++;
    struck.add(
        fault
            + " in "
            + (directives.isEmpty() ? "planning" : shifting ? "a shift" : latest().step().kind()));
  }

  /** A third loss in one step fails a job by design. */
  private boolean mayLoseAnother() {
    return losses + workers.stream().filter(SimulatedWorker::mayCountAsLost).count() < 2;
  }

  private void post(Directive directive, Commit made) {
    if (bug == InjectedBug.NONE && !directives.isEmpty()) {
      assertThat(directive.number()).isEqualTo(latest().number() + 1);
      assertThat(directive.step().superstep() - latest().step().superstep()).isBetween(0, 1);
    }
    directives.add(codec.decode(codec.encode(directive), Directive.class));
    commit = codec.encode(made);
    shifting = made.metrics().workload().shifts() > shifts;
    shifts = made.metrics().workload().shifts();
    losses = made.losses().values().stream().reduce(0, Math::max);
  }

  /** A worker. Its writes land some turns after it has made them, and its report after those. */
  private final class SimulatedWorker {
    final SimulatedStore.Client client =
        memory.new Client("w" + workers.size(), true, this::mayCrash);
    final Worker worker =
        new Worker(
            client.name,
            () ->
                new JobAssignment(
                    new WorkerHost(pool, new ArrayPool(), Accelerators.NONE),
                    client.store.namespace(JOB),
                    plan,
                    job.program(),
                    graph,
                    new CancellationToken()));
    boolean crashed;
    boolean leaving;
    private final long nanosAVertex = 1_000_000L << random.nextInt(4);
    private int heard;
    private WorkerReport report;

    private void mayCrash() {
      if (!crashed
          && faults < MAX_FAULTS
          && random.nextDouble() < faultRate / 4
          && mayLoseAnother()) {
        crashed = true;
        faults++;
      }
      if (crashed) {
        throw new StoreException(StoreException.Reason.UNREACHABLE, "it has crashed");
      }
    }

    private boolean isSeated() {
      return !directives.isEmpty()
          && latest().attempts().stream().anyMatch(attempt -> attempt.worker().equals(client.name));
    }

    boolean mayCountAsLost() {
      return client.expired ? isSeated() || leader.known.contains(client.name) : crashed || leaving;
    }

    void expire() {
      client.expire();
      masters.forEach(master -> master.stale = true);
    }

    void move() {
      if (crashed || (leaving && !isSeated())) {
        if (!client.expired && random.nextInt(4) == 0) {
          expire();
        }
      } else if (!client.inFlight.isEmpty()) {
        client.land(1 + random.nextInt(2 * client.inFlight.size()));
      } else if (report != null) {
        if (!client.expired) {
          masters.forEach(master -> master.reports.add(report));
        }
        report = null;
      } else if (heard < directives.size() && !client.expired) {
        heard += 1 + random.nextInt(directives.size() - heard);
        try {
          report =
              worker
                  .obey(directives.get(heard - 1))
                  .map(
                      made ->
                          SimulatedBusyTimes.timed(made, directives.get(heard - 1), nanosAVertex))
                  .orElse(null);
        } catch (StoreException e) {
          assertThat(crashed).as("%s", e).isTrue();
        }
      }
    }
  }

  /** A master. It can be held up for any time before each thing that it asks of ZooKeeper. */
  private final class SimulatedMaster implements Coordinator {
    final SimulatedStore.Client client = memory.new Client("m" + masters.size(), false, this::pass);
    final Semaphore baton = new Semaphore(0);
    final Thread thread = new Thread(this::lead);
    final List<WorkerReport> reports = new ArrayList<>();
    List<String> known = List.of();
    boolean stale;
    boolean crashed;

    SimulatedMaster() {
      masters.add(this);
      thread.start();
    }

    private void lead() {
      try {
        awaitTurn();
        Namespace namespace = client.store.namespace(JOB);
        if (commit == null) {
          namespace.releaseAll(owner -> true);
        }
        JobDriver.Finished finished =
            new JobDriver(
                    this,
                    pool,
                    Progress.NONE,
                    new CancellationToken(),
                    new TimelineRecorder(Timeline.EMPTY))
                .run(job, graph, namespace);
        pass();
        client.checkSession();
        JobDriver.tidy(namespace);
        end.complete(finished);
      } catch (RuntimeException | Error e) {
        if (client.expired && e instanceof RuntimeException && !end.isDone()) {
          retire();
        } else {
          end.completeExceptionally(e);
        }
      }
    }

    private void retire() {
      crashed = true;
      try {
        nextMaster().baton.release();
      } catch (RuntimeException | Error e) {
        end.completeExceptionally(e);
      }
    }

    private void awaitTurn() {
      baton.acquireUninterruptibly();
      if (end.isDone()) {
        throw new CancellationException();
      }
    }

    private void pass() {
      if (end.isDone()) {
        throw new CancellationException();
      }
      SimulatedMaster next = nextMaster();
      if (next != this) {
        next.baton.release();
        awaitTurn();
      }
    }

    @Override
    public boolean recovers() {
      return true;
    }

    @Override
    public int recoveries() {
      return masters.indexOf(this);
    }

    @Override
    public Optional<Commit> lastCommit() {
      client.checkSession();
      return Optional.ofNullable(commit).map(bytes -> codec.decode(bytes, Commit.class));
    }

    @Override
    public WorkerSet members() {
      stale = false;
      known =
          workers.stream()
              .filter(simulatedWorker -> !simulatedWorker.client.expired)
              .map(simulatedWorker -> simulatedWorker.client.name)
              .toList();
      return new WorkerSet(
          known,
          workers.stream()
              .filter(simulatedWorker -> simulatedWorker.leaving)
              .map(simulatedWorker -> simulatedWorker.client.name)
              .collect(Collectors.toSet()));
    }

    @Override
    public void announce(JobPlan made) {
      pass();
      client.checkSession();
      plan = made;
    }

    @Override
    public void fence(String worker) {
      pass();
      if (bug != InjectedBug.WORKERS_UNFENCED) {
        memory.fence(worker);
      }
    }

    @Override
    public void post(Directive directive, Supplier<Commit> made) {
      pass();
      if (bug != InjectedBug.MASTERS_UNFENCED) {
        client.checkSession();
      }
      staleDirectives += client.expired ? 1 : 0;
      ClusterSimulation.this.post(directive, made.get());
    }

    @Override
    public void await(
        boolean stalled, Consumer<WorkerSet> members, Consumer<WorkerReport> receiver) {
      pass();
      if (stale && random.nextBoolean()) {
        members.accept(members());
      } else if (!reports.isEmpty()) {
        int which = random.nextInt(reports.size());
        receiver.accept(random.nextInt(10) == 0 ? reports.get(which) : reports.remove(which));
      }
    }
  }
}
