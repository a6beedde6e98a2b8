package io.cruet.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.cruet.graph.Progress;
import io.cruet.graph.internal.StoredGraph;
import io.cruet.graph.internal.parallel.Team;
import io.cruet.master.internal.Commit;
import io.cruet.master.internal.Coordination;
import io.cruet.master.internal.JobDriver;
import io.cruet.master.internal.JobSpec;
import io.cruet.master.internal.Members;
import io.cruet.protocol.internal.Directive;
import io.cruet.protocol.internal.Plan;
import io.cruet.protocol.internal.Recorder;
import io.cruet.protocol.internal.Report;
import io.cruet.protocol.internal.Stop;
import io.cruet.protocol.internal.Timeline;
import io.cruet.protocol.internal.cluster.Messages;
import io.cruet.store.Namespace;
import io.cruet.store.StoreException;
import io.cruet.worker.internal.Accelerators;
import io.cruet.worker.internal.JobShare;
import io.cruet.worker.internal.Worker;
import io.cruet.worker.internal.WorkerHost;
import io.cruet.worker.internal.mail.WordArrays;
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
final class Simulation {
  /** A guard that can be left out, to show that its absence is noticed. */
  enum Flaw {
    NONE,
    WORKERS_UNFENCED,
    MASTERS_UNFENCED
  }

  /** What can go wrong. */
  enum Fault {
    WORKER_CRASH,
    WORKER_PAUSE,
    WORKER_LEAVING,
    MASTER_CRASH,
    MASTER_PAUSE
  }

  private static final int MAX_TURNS = 200_000;
  private static final int MAX_FAULTS = 10;
  private static final int MAX_WORKERS = 4;
  private static final String JOB = "job";

  /** Each fault that has struck, with the kind of step that it fell in. */
  final Set<String> struck = new HashSet<>();

  final SimulatedStore memory = new SimulatedStore();
  private final Random random;
  private final JobSpec job;
  private final StoredGraph graph;
  private final Flaw flaw;
  private final Messages messages;
  private final Team team = new Team(1);
  private final double faultRate;
  private final List<Hand> hands = new ArrayList<>();
  private final List<Head> heads = new ArrayList<>();
  private final CompletableFuture<JobDriver.Finished> end = new CompletableFuture<>();
  private int turns;
  private int faults;

  // What ZooKeeper holds.
  private final List<Directive> directives = new ArrayList<>();
  private byte[] commit;
  private int losses;
  private int shifts;
  private boolean shifting;
  private Plan plan;
  private Head leader;

  Simulation(long seed, JobSpec job, StoredGraph graph, Flaw flaw, Messages messages) {
    this.random = new Random(Script.mix(seed));
    this.job = job;
    this.graph = graph;
    this.flaw = flaw;
    this.messages = messages;
    this.faultRate = List.of(0.003, 0.01, 0.04).get(random.nextInt(3));
  }

  JobDriver.Finished run() throws Exception {
    IntStream.rangeClosed(0, random.nextInt(3)).forEach(i -> hands.add(new Hand()));
    leader = new Head();
    leader.baton.release();
    try {
      return end.get(1, TimeUnit.MINUTES);
    } finally {
      for (Head head : heads) {
        head.baton.release();
        head.thread.join(10_000);
      }
      team.close();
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
  private Head nextMaster() {
    while (true) {
      assertThat(++turns).as("turns, with no end to the job").isLessThan(MAX_TURNS);
      List<Hand> members = hands.stream().filter(hand -> !hand.client.expired).toList();
      if (faults < MAX_FAULTS && random.nextDouble() < faultRate) {
        strike(any(List.of(Fault.values())), members);
      } else if (members.size() < MAX_WORKERS
          && random.nextInt(members.isEmpty() ? 10 : 150) == 0) {
        hands.add(new Hand());
        heads.forEach(head -> head.stale = true);
      } else if (random.nextInt(3) > 0) {
        (members.isEmpty() || random.nextInt(20) == 0 ? any(hands) : any(members)).move();
      } else {
        Head head = random.nextInt(20) == 0 ? any(heads) : leader;
        if (!head.crashed) {
          return head;
        }
      }
    }
  }

  private void strike(Fault fault, List<Hand> members) {
    if (fault == Fault.MASTER_CRASH || fault == Fault.MASTER_PAUSE) {
      leader.crashed = fault == Fault.MASTER_CRASH;
      leader.client.expire();
      leader = new Head();
    } else if (members.isEmpty() || !mayLoseAnother()) {
      return;
    } else {
      Hand hand = any(members);
      hand.crashed |= fault == Fault.WORKER_CRASH;
      hand.leaving |= fault == Fault.WORKER_LEAVING;
      if (fault == Fault.WORKER_PAUSE) {
        hand.expire();
      }
      heads.forEach(head -> head.stale = true);
    }
    faults++;
    struck.add(
        fault
            + " in "
            + (directives.isEmpty() ? "planning" : shifting ? "a shift" : latest().step().kind()));
  }

  /** A third loss in one step fails a job by design. */
  private boolean mayLoseAnother() {
    return losses + hands.stream().filter(Hand::mayCountAsLost).count() < 2;
  }

  private void post(Directive directive, Commit made) {
    if (flaw == Flaw.NONE && !directives.isEmpty()) {
      assertThat(directive.number()).isEqualTo(latest().number() + 1);
      assertThat(directive.step().superstep() - latest().step().superstep()).isBetween(0, 1);
    }
    directives.add(messages.decode(messages.encode(directive), Directive.class));
    commit = messages.encode(made);
    shifting = made.tally().workload().shifts() > shifts;
    shifts = made.tally().workload().shifts();
    losses = made.losses().values().stream().reduce(0, Math::max);
  }

  /** A worker. Its writes land some turns after it has made them, and its report after those. */
  private final class Hand {
    final SimulatedStore.Client client =
        memory.new Client("w" + hands.size(), true, this::mayCrash);
    final Worker worker =
        new Worker(
            client.name,
            () ->
                new JobShare(
                    new WorkerHost(team, new WordArrays(), Accelerators.NONE),
                    client.store.namespace(JOB),
                    plan,
                    job.program(),
                    graph,
                    new Stop()));
    boolean crashed;
    boolean leaving;
    private final long nanosAVertex = 1_000_000L << random.nextInt(4);
    private int heard;
    private Report report;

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
          && latest().seats().stream().anyMatch(seat -> seat.worker().equals(client.name));
    }

    boolean mayCountAsLost() {
      return client.expired ? isSeated() || leader.known.contains(client.name) : crashed || leaving;
    }

    void expire() {
      client.expire();
      heads.forEach(head -> head.stale = true);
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
          heads.forEach(head -> head.reports.add(report));
        }
        report = null;
      } else if (heard < directives.size() && !client.expired) {
        heard += 1 + random.nextInt(directives.size() - heard);
        try {
          report =
              worker
                  .obey(directives.get(heard - 1))
                  .map(made -> MadeUpTimes.timed(made, directives.get(heard - 1), nanosAVertex))
                  .orElse(null);
        } catch (StoreException e) {
          assertThat(crashed).as("%s", e).isTrue();
        }
      }
    }
  }

  /** A master. It can be held up for any time before each thing that it asks of ZooKeeper. */
  private final class Head implements Coordination {
    final SimulatedStore.Client client = memory.new Client("m" + heads.size(), false, this::pass);
    final Semaphore baton = new Semaphore(0);
    final Thread thread = new Thread(this::lead);
    final List<Report> reports = new ArrayList<>();
    List<String> known = List.of();
    boolean stale;
    boolean crashed;

    Head() {
      heads.add(this);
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
            new JobDriver(this, team, Progress.NONE, new Stop(), new Recorder(Timeline.EMPTY))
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
      Head next = nextMaster();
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
      return heads.indexOf(this);
    }

    @Override
    public Optional<Commit> lastCommit() {
      client.checkSession();
      return Optional.ofNullable(commit).map(bytes -> messages.decode(bytes, Commit.class));
    }

    @Override
    public Members members() {
      stale = false;
      known =
          hands.stream()
              .filter(hand -> !hand.client.expired)
              .map(hand -> hand.client.name)
              .toList();
      return new Members(
          known,
          hands.stream()
              .filter(hand -> hand.leaving)
              .map(hand -> hand.client.name)
              .collect(Collectors.toSet()));
    }

    @Override
    public void announce(Plan made) {
      pass();
      client.checkSession();
      plan = made;
    }

    @Override
    public void fence(String worker) {
      pass();
      if (flaw != Flaw.WORKERS_UNFENCED) {
        memory.fence(worker);
      }
    }

    @Override
    public void post(Directive directive, Supplier<Commit> made) {
      pass();
      if (flaw != Flaw.MASTERS_UNFENCED) {
        client.checkSession();
      }
      Simulation.this.post(directive, made.get());
    }

    @Override
    public void await(boolean stalled, Consumer<Members> members, Consumer<Report> receiver) {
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
