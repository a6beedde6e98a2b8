package io.cruet.client.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.LongMessages;
import io.cruet.api.LongVertex;
import io.cruet.api.Parameter;
import io.cruet.api.PartitionView;
import io.cruet.api.Vertex;
import io.cruet.client.Graph;
import io.cruet.client.Job;
import io.cruet.client.support.EngineFixture;
import io.cruet.client.support.RandomGraph;
import io.cruet.client.support.UniformGraphs;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@link PartitionView#forEachBlock}, and what a program can do through a {@link VertexBlock}. */
class VertexBlockTest {
  private static final int VERTICES = 9000;

  /** Sets each value to the number of blocks that had its vertex. */
  static class CountsVisits extends LongVertex {
    @Override
    public void beforeSuperstep(PartitionView partition) {
      AtomicIntegerArray visits = new AtomicIntegerArray((int) vertexCount());
      partition.forEachBlock(
          block -> {
            for (long id = block.start(); id < block.end(); id++) {
              block.setValue(id, (long) visits.incrementAndGet((int) id));
            }
          });
    }

    @Override
    public void compute(LongMessages messages) {
      voteToHalt();
    }
  }

  /** Hashes each vertex's edges through a block, and again in {@code compute()}. */
  static class ReadsEdges extends DoubleVertex {
    @Override
    public void beforeSuperstep(PartitionView partition) {
      partition.forEachBlock(
          block -> {
            for (long id = block.start(); id < block.end(); id++) {
              long hash = block.nameOrder(id);
              for (int edge = 0; edge < block.outDegree(id); edge++) {
                hash += (edge + 2) * block.outNeighbor(id, edge);
              }
              for (int edge = 0; edge < block.inDegree(id); edge++) {
                hash -= (edge + 5) * block.inNeighbor(id, edge);
              }
              block.setValue(id, hash);
            }
          });
    }

    @Override
    public void compute(DoubleMessages messages) {
      long hash = nameOrder();
      for (int edge = 0; edge < outDegree(); edge++) {
        hash += (edge + 2) * outNeighbor(edge);
      }
      for (int edge = 0; edge < inDegree(); edge++) {
        hash -= (edge + 5) * inNeighbor(edge);
      }
      setValue(value() == (double) hash ? 1 : 0);
      voteToHalt();
    }
  }

  static class Misuses extends LongVertex {
    private final Parameter<String> mistake = declare(Parameter.ofString("mistake"));

    @Override
    public void beforeSuperstep(PartitionView partition) {
      String chosen = mistake.get();
      partition.forEachBlock(
          block -> {
            switch (chosen) {
              case "after" -> block.setValue(block.end(), 1L);
              case "before" -> block.setValue(block.start() - 1, 1L);
              case "double" -> block.setValue(block.start(), 0.5);
              case "vertex" -> block.outDegree(99);
              default -> block.outNeighbor(block.start(), 7);
            }
          });
    }

    @Override
    public void compute(LongMessages messages) {
      voteToHalt();
    }
  }

  static class HasObjects extends Vertex<String, String> {
    @Override
    public void beforeSuperstep(PartitionView partition) {
      partition.forEachBlock(block -> block.setValue(block.start(), 1L));
    }

    @Override
    public void compute(Iterable<String> messages) {
      voteToHalt();
    }
  }

  @ParameterizedTest
  @CsvSource({"4, 1, false", "2, 2, true", "3, 3, false"})
  void blocksHaveEachVertexOnceAndShowTheEdgesThatComputeSees(
      int threads, int partitions, boolean tiny) {
    RandomGraph sample = UniformGraphs.of(new Random(threads), VERTICES, 12_000, true, () -> 1);
    try (EngineFixture fixture =
        new EngineFixture(threads, partitions, partitions, Job.Delivery.AUTO, tiny)) {
      Graph graph = sample.loadInto(fixture);
      assertThat(fixture.run(Job.of(CountsVisits.class), graph))
          .hasSize(VERTICES)
          .allMatch(row -> row.longValue() == 1);
      assertThat(fixture.run(Job.of(ReadsEdges.class), graph))
          .hasSize(VERTICES)
          .allMatch(row -> row.doubleValue() == 1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "after | id 3 is not in this block, which runs from 0 up to 3",
        "before | id -1 is not in this block, which runs from 0 up to 3",
        "double | the values of Misuses cannot be set to 0.5 through a block",
        "vertex | id 99",
        "edge | there is no edge 7"
      })
  void aMistakeFailsTheJobWithItsCauseAndPlace(String mistake, String cause) {
    try (EngineFixture fixture = EngineFixture.plain()) {
      Job job = Job.of(Misuses.class).withParameter("mistake", mistake);
      assertThatThrownBy(() -> fixture.run(job, "a b / b c"))
          .hasMessageContainingAll("Misuses", "hook in superstep 0", cause);
    }
  }

  @Test
  void objectValuesCannotBeSetThroughABlock() {
    try (EngineFixture fixture = EngineFixture.plain()) {
      assertThatThrownBy(() -> fixture.run(Job.of(HasObjects.class), "a b"))
          .hasMessageContainingAll("the values of HasObjects cannot be set", "another type");
    }
  }
}
