package io.cruet.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.Global;
import io.cruet.api.LongAggregator;
import io.cruet.api.LongField;
import io.cruet.api.Vertex;
import io.cruet.apps.CoreNumbers;
import io.cruet.apps.WidestPaths;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TestKitTest {
  @Test
  void oneCallShowsWhatWasSentAndAskedFor() {
    try (TestGraph graph = TestGraph.directed("a b 2 / a c 0.5 / c a 1", "lone")) {
      TestVertex a = graph.vertex("a", Job.of(WidestPaths.class).withSource("c")).inSuperstep(1);
      Computed gain = a.compute(1);
      assertThat(gain.sent()).isEqualTo(Map.of("b", List.of(1.0), "c", List.of(0.5)));
      assertThat(gain.halted()).isTrue();
      assertThat(a.compute(0.5).sent()).isEmpty();
      assertThat(a.holding(7).compute(3).value()).isEqualTo(7.0);
      assertThat(graph.vertex("a", Job.of(CoreNumbers.class)).compute().requests())
          .containsExactly("wake at level 2");
      assertThat(graph.vertex("a", Job.of(CoreNumbers.class)).atLevel(2).compute().sent())
          .containsOnlyKeys("b", "c");
      assertThatThrownBy(() -> graph.vertex("z", Job.of(CoreNumbers.class)))
          .hasMessageContaining("no vertex 'z'");
    }
  }

  static class Greeter extends Vertex<String, String> {
    final Global<String> greeting = declare(Global.of("greeting", "hello"));
    final LongAggregator heard = declare(LongAggregator.sum("heard"));
    final LongField calls = declare(LongField.startingAt(10));

    @Override
    public void compute(Iterable<String> messages) {
      messages.forEach(
          message -> {
            heard.add(1);
            addEdge(name(), message, phase());
          });
      calls.set(calls.get() + 1);
      sendToAllNeighbors(greeting.get());
    }
  }

  @Test
  void aTestCanReachGlobalsAggregatorsAndFields() {
    try (TestGraph graph = TestGraph.undirected("b a")) {
      TestVertex a = graph.vertex("a", Job.of(Greeter.class)).inPhase(2);
      Greeter program = a.program(Greeter.class);
      program.greeting.set("hi");
      Computed call = a.compute("x", "y");
      assertThat(call.sent()).isEqualTo(Map.of("b", List.of("hi")));
      assertThat(call.requests()).containsExactly("add edge a x 2", "add edge a y 2");
      assertThat(List.of(program.heard.get(), program.calls.get())).containsExactly(2L, 11L);
    }
  }
}
