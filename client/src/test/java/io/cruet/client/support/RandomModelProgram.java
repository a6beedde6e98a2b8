package io.cruet.client.support;

import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * A random program that uses the whole model, written against names so that the engine and {@link
 * ReferencePregel} can both run it.
 */
public record RandomModelProgram(long seed) {
  static final int LAST_BUSY_SUPERSTEP = 9;

  /** An edge as its vertex sees it, with the number that the job has written on it. */
  public record Link(String far, double weight, double note) {}

  /** What a vertex can see and do. */
  public interface Stage {
    String name();

    /** Returns the superstep, phase, level, counts, aggregators and global, in any one order. */
    List<Long> surroundings();

    int superstep();

    boolean exists(String name);

    List<Link> out();

    List<Link> in();

    List<Link> outOf(String name);

    long sharedAt(String name);

    void share(long value);

    void noteEdges(long value);

    void aggregate(long value, String word);

    void broadcast(boolean backwards, long message);

    void send(String to, long message);

    void change(int kind, String source, String target, double weight);

    void wakeAt(long level);

    void halt();
  }

  public long first(String name) {
    return name.hashCode();
  }

  /** Returns the new value, which is a hash of all that the vertex has seen. */
  public long compute(Stage at, long value, List<Long> mail) {
    Random random =
        new Random(RandomMessageProgram.mix(seed + 31L * at.name().hashCode() + at.superstep()));
    String other = "v" + 7 * random.nextInt(150);
    long next =
        RandomMessageProgram.mix(value + at.surroundings().hashCode())
            + mail.stream().mapToLong(RandomMessageProgram::mix).sum()
            + hash(at.out())
            + 3 * hash(at.in());
    if (at.exists(other)) {
      next += at.sharedAt(other) + 5 * hash(at.outOf(other));
    }
    double busy =
        at.superstep() > LAST_BUSY_SUPERSTEP
            ? 0
            : List.of(0.0, 0.05, 0.7)
                .get(new Random(RandomMessageProgram.mix(seed - at.superstep())).nextInt(3));
    for (int i = 0; i < 3 && random.nextDouble() < busy; i++) {
      String near =
          at.out().stream().map(Link::far).min(Comparator.naturalOrder()).orElse(at.name());
      act(at, random, next, random.nextBoolean() || !at.exists(other) ? near : other, other);
    }
    at.halt();
    return next;
  }

  private void act(Stage at, Random random, long value, String known, String any) {
    switch (random.nextInt(12)) {
      case 0 -> at.share(value);
      case 1 -> at.noteEdges(value & 0xFF);
      case 2 -> at.aggregate(value & 0xFFFF, "w" + (value & 31));
      case 3 -> at.send(known, value);
      case 4 -> at.wakeAt(random.nextInt(5) - 2);
      case 5, 6 -> {
        int kind = random.nextInt(5);
        at.change(
            kind,
            at.name(),
            kind == ReferencePregel.ADD_VERTEX || kind == ReferencePregel.ADD_NAMED_EDGE
                ? any
                : known,
            random.nextInt(3));
      }
      default -> at.broadcast(random.nextInt(3) == 0, value);
    }
  }

  private static long hash(List<Link> links) {
    return links.stream().mapToLong(link -> RandomMessageProgram.mix(link.hashCode())).sum();
  }

  /**
   * Returns what the master does after a superstep: 1 to start a phase, 2 to halt, and else
   * nothing.
   */
  public int verdict(int superstep, long sum, boolean quiet) {
    long draw = Math.floorMod(RandomMessageProgram.mix(seed + superstep + sum), 25);
    return draw == 0 ? 2 : superstep < LAST_BUSY_SUPERSTEP && (quiet || draw < 4) ? 1 : 0;
  }
}
