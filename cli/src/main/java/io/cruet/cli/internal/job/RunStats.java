package io.cruet.cli.internal.job;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import io.cruet.cli.internal.console.JsonOutput;
import io.cruet.cli.internal.console.TableOutput;
import io.cruet.client.JobStats;
import io.cruet.graph.GraphInfo;
import io.cruet.graph.internal.io.output.CellFormatter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The sizes and times of one {@code cruet run}, for its summary and {@code --stats}. Loading is
 * timed from this object's creation.
 */
final class RunStats {
  private final List<JobStats> runs = new ArrayList<>();
  private @Nullable GraphInfo graph;
  private long lap = System.nanoTime();
  private double loadSeconds;
  private double writeSeconds;

  void loaded(GraphInfo info) {
    graph = info;
    loadSeconds = lapSeconds();
  }

  void ran(JobStats stats) {
    runs.add(stats);
    lap = System.nanoTime();
  }

  void wrote() {
    writeSeconds = lapSeconds();
  }

  private double lapSeconds() {
    long last = lap;
    lap = System.nanoTime();
    return (lap - last) / 1e9;
  }

  GraphInfo graph() {
    return requireNonNull(graph);
  }

  JobStats lastRun() {
    return runs.get(runs.size() - 1);
  }

  double loadSeconds() {
    return loadSeconds;
  }

  double prepareSeconds() {
    return runs.stream().mapToDouble(JobStats::prepareSeconds).sum();
  }

  double computeSeconds() {
    return median(JobStats::computeSeconds);
  }

  private double median(ToDoubleFunction<JobStats> figure) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  void writeJson(OutputStream out) throws IOException {
    JobStats last = lastRun();
    JsonOutput.writeObject(
        out,
        json -> {
          json.writeNumberField("vertices", graph().vertices());
          json.writeNumberField("edges", graph().edges());
          json.writeNumberField("supersteps", last.supersteps());
          json.writeNumberField("pulledSupersteps", last.pulledSupersteps());
          json.writeNumberField("messages", last.messages());
          json.writeBooleanField("converged", last.converged());
          json.writeNumberField("recoveries", runs.stream().mapToInt(JobStats::recoveries).sum());
          json.writeNumberField("loadSeconds", loadSeconds);
          json.writeNumberField("prepareSeconds", prepareSeconds());
          json.writeNumberField("computeSeconds", computeSeconds());
          json.writeNumberField("writeSeconds", writeSeconds);
          json.writeObjectFieldStart("figures");
          for (Map.Entry<String, Double> figure : last.figures().entrySet()) {
            json.writeFieldName(figure.getKey());
            if (Double.isFinite(figure.getValue())) {
              json.writeNumber(CellFormatter.show(figure.getValue()));
            } else {
              json.writeString(figure.getValue().toString());
            }
          }
          json.writeEndObject();
          writeWorkload(last, json);
          json.writeArrayFieldStart("partitions");
          for (int i = 0; i < last.partitions().size(); i++) {
            int index = i;
            json.writeStartObject();
            json.writeNumberField("vertices", last.partitions().get(i).vertices());
            json.writeNumberField("edges", last.partitions().get(i).edges());
            json.writeNumberField("inEdges", last.partitions().get(i).inEdges());
            json.writeNumberField(
                "busySeconds", median(run -> run.partitions().get(index).busySeconds()));
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  private static void writeWorkload(JobStats run, JsonGenerator json) throws IOException {
    json.writeNumberField("imbalance", run.imbalance());
    json.writeFieldName("recentImbalances");
    json.writeArray(
        run.recentImbalances().stream().mapToDouble(ratio -> ratio).toArray(),
        0,
        run.recentImbalances().size());
    json.writeNumberField("shifts", run.shifts());
    TableOutput workers = new TableOutput("workers", "name", "busySeconds", "waitingSeconds");
    run.workers()
        .forEach(
            worker -> workers.add(worker.name(), worker.busySeconds(), worker.waitingSeconds()));
    workers.writeTo(json);
  }
}
