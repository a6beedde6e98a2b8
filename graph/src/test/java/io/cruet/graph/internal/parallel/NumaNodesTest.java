package io.cruet.graph.internal.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NumaNodesTest {
  @TempDir Path folder;

  @Test
  void threadsFollowTheAllowedProcessorsOfEachNode() throws IOException {
    for (var node :
        Map.of(
                "node0",
                "0-3,8-11\n",
                "node1",
                "\n",
                "node2",
                "4-7,12-15\n",
                "node10",
                "16\n",
                "power",
                "")
            .entrySet()) {
      Files.writeString(
          Files.createDirectory(folder.resolve(node.getKey())).resolve("cpulist"), node.getValue());
    }
    NumaNodes nodes = NumaNodes.read(folder, "\t0-5,8-9");
    assertThat(nodes.processors())
        .map(BitSet::toString)
        .containsExactly("{0, 1, 2, 3, 8, 9}", "{4, 5}");
    assertThat(nodes.firstThreads(10)).containsExactly(0, 7, 10);
    assertThat(nodes.firstThreads(2)).containsExactly(0, 1, 2);
    assertThat(nodes.firstThreads(1)).containsExactly(0, 1);
  }

  @Test
  void aThreadTakesItsOwnShareThenItsNodesAndThenTheRest() {
    List<Integer> order = new ArrayList<>();
    new ParallelLoop(
            new int[] {0, 2, 8}, new int[] {0, 2, 5}, 1, (thread, from, to) -> order.add(from))
        .work(3);
    assertThat(order).containsExactly(4, 5, 6, 7, 2, 3, 0, 1);
  }

  @Test
  void aPinnedThreadMayRunOnlyOnItsNode() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/taskset")), "it needs taskset");
    int processor =
        NumaNodes.ofThisMachine().processors().stream()
            .mapToInt(node -> node.nextSetBit(0))
            .findFirst()
            .orElse(0);
    BitSet one = new BitSet();
    one.set(processor);
    FutureTask<String> status =
        new FutureTask<>(
            () -> {
              new NumaNodes(List.of(one)).pin(0);
              return Files.readString(Path.of("/proc/thread-self/status"));
            });
    new Thread(status).start();
    assertThat(status.get(30, TimeUnit.SECONDS))
        .contains("Cpus_allowed_list:\t" + processor + "\n");
  }
}
