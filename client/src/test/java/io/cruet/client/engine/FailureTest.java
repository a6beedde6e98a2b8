package io.cruet.client.engine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.LongCombiner;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import io.cruet.apps.BreadthFirstSearch;
import io.cruet.apps.PageRank;
import io.cruet.apps.WeakComponents;
import io.cruet.client.Cruet;
import io.cruet.client.CruetException;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.JobSpecs;
import io.cruet.client.internal.session.EmbeddedSession;
import io.cruet.client.support.EngineFixture;
import io.cruet.graph.BadInputException;
import io.cruet.graph.ReadOptions;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.store.internal.local.InProcessTransport;
import java.io.ByteArrayInputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class FailureTest {
  private final EngineFixture fixture = new EngineFixture(2, 2, 3, Job.Delivery.AUTO, false);

  @AfterEach
  void close() {
    fixture.close();
  }

  public static class Faulty extends LongVertex {
    private final Parameter<String> fault = declare(Parameter.ofString("fault"));

    @Override
    public LongCombiner combiner() {
      return (a, b) -> fault.get().equals("combiner") ? value() : a;
    }

    @Override
    public void initialize() {
      if (fault.get().equals("initialize")) {
        sendToNeighbors(1);
      }
    }

    @Override
    public void compute(LongMessages messages) {
      if (superstep() == 2 && name().equals("cy")) {
        switch (fault.get()) {
          case "throw" -> setValue(1 / (outDegree() - 1));
          case "target" -> sendTo(99, 1);
          case "recursion" -> compute(messages);
          default -> setValue(messages.next() + messages.next());
        }
      }
      sendToNeighbors(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "throw | at vertex 'cy' in superstep 2, at FailureTest.java:\\d+: .*/ by zero",
        "target | at vertex 'cy' in superstep 2, at FailureTest.java:\\d+: .*there is no id 99",
        "recursion | at vertex 'cy' in superstep 2, at FailureTest.java:\\d+: .*StackOverflowError",
        "greed | at vertex 'cy' in superstep 2, at FailureTest.java:\\d+: .*no more messages",
        "initialize | in initialize\\(\\), at FailureTest.java:\\d+: .*only compute\\(\\) can send",
        "combiner | FailureTest.java:\\d+: .*no current vertex"
      })
  void aProgramsFaultNamesItsPlaceAndTheSessionLivesOn(String fault, String message) {
    Graph graph = fixture.load("ann cy / bob cy / cy ann", ReadOptions.defaults());
    assertThatThrownBy(
            () ->
                fixture.run(
                    Job.of(Faulty.class).withParameter("fault", fault).withIterations(5), graph))
        .isInstanceOf(CruetException.class)
        .hasMessageMatching("Faulty failed .*" + message + ".*");
    assertThat(fixture.run(Job.of(WeakComponents.class), graph).row("cy").value()).isEqualTo("ann");
  }

  @Test
  void parametersAreCheckedBeforeTheJobStarts() {
    assertThatThrownBy(Job.of(PageRank.class).withParameter("dampening", 1)::check)
        .hasMessage(
            "PageRank has no parameter 'dampening'; it takes damping, tolerance, iterations,"
                + " source, weighted");
    assertThatThrownBy(Job.of(PageRank.class).withParameter("damping", 1.5)::check)
        .hasMessage("the parameter damping must be a number, from 0 to below 1, not '1.5'");
    assertThatThrownBy(Job.of(PageRank.class).withParameter("damping", "NaN")::check)
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(Job.of(BreadthFirstSearch.class)::check)
        .hasMessageContaining("give it with --source NAME");
    assertThatThrownBy(Job.of(LongVertex.class)::check)
        .hasMessageContaining("must not be abstract");
  }

  @Test
  void aGraphTooLargeForTheStoreLeavesNothingBehind() {
    InProcessTransport pool = new InProcessTransport(1, 100_000, 1 << 12);
    byte[] edges =
        IntStream.range(0, 9000)
            .mapToObj(i -> i + " " + (i + 1) + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8);
    try (Cruet small =
        new EmbeddedSession(pool.connect("test"), ClockCache.borrowing(0), 2, 1, JobSpecs.ACCESS)) {
      assertThatThrownBy(
              () -> small.load(new ByteArrayInputStream(edges), "big.txt", ReadOptions.defaults()))
          .isInstanceOf(CruetException.class)
          .hasMessageStartingWith("the graph in big.txt does not fit in memory");
      assertThat(pool.connect("auditor").freeBytes()).isEqualTo(100_000);
    }
  }
}
