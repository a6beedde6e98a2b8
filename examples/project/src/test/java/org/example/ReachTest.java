package org.example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.cruet.client.Job;
import io.cruet.client.TestGraph;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReachTest {
  @Test
  void itStopsAfterTheGivenHops() {
    try (TestGraph graph = TestGraph.directed("a b / b c")) {
      assertEquals(
          Map.of("a", 0L, "b", 1L, "c", -1L),
          graph.values(Job.of(Reach.class).withSource("a").withParameter("hops", 1)));
    }
  }
}
