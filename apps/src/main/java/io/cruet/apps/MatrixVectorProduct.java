package io.cruet.apps;

import io.cruet.api.Column;
import io.cruet.api.DoubleCombiner;
import io.cruet.api.DoubleEdgeFunction;
import io.cruet.api.DoubleMessages;
import io.cruet.api.DoubleVertex;
import io.cruet.api.Master;
import io.cruet.api.Parameter;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The product of the adjacency matrix, or of a power of it, and a vector. The entry in row i and
 * column j is the total weight of the edges from i to j, as in Matrix Market. Each vertex sends its
 * element back along its in-edges, so a product costs O(V + E).
 */
public final class MatrixVectorProduct extends DoubleVertex {
  private static final Pattern ELEMENT =
      Pattern.compile("\\G(.+?)=\\s*([-+]?\\d*\\.?\\d+(?:[eE][-+]?\\d+)?)\\s*(?:,\\s*|$)");

  private final Parameter<String> vector =
      declare(
          Parameter.ofString("x")
              .optional()
              .mustBe(
                  "such as a=1,b=-0.5",
                  text -> !text.isEmpty() && ELEMENT.matcher(text).replaceAll("").isEmpty())
              .describedAs("the vector's elements that are not 0; without it, all are 1"));
  private final Parameter<Boolean> transpose =
      declare(
          Parameter.ofBoolean("transpose")
              .orElse(false)
              .describedAs("multiply by the transposed matrix"));
  private final Parameter<Integer> iterations =
      declare(
          Parameter.ofInt("iterations")
              .orElse(1)
              .mustBe("at least 0", n -> n >= 0)
              .describedAs("the power of the matrix"));

  private @Nullable Map<String, Double> elements;

  @Override
  public DoubleCombiner combiner() {
    return DoubleCombiner.SUM;
  }

  @Override
  public DoubleEdgeFunction edgeFunction() {
    return DoubleEdgeFunction.TIMES_WEIGHT;
  }

  @Override
  public void initialize() {
    setValue(vector.isPresent() ? elements().getOrDefault(name(), 0.0) : 1);
  }

  @Override
  public void afterInitialize(Master master) {
    if (vector.isPresent()) {
      elements().keySet().stream()
          .filter(name -> idOf(name) < 0)
          .forEach(
              name -> master.fail("x has an element for '" + name + "', which is not a vertex"));
    }
  }

  @Override
  public void compute(DoubleMessages messages) {
    if (superstep() > 0) {
      setValue(messages.hasNext() ? messages.next() : 0);
    }
    if (superstep() < iterations.get()) {
      if (transpose.get()) {
        sendToNeighbors(value());
      } else {
        sendToInNeighbors(value());
      }
      setValue(0);
    }
    if (superstep() >= iterations.get() - 1) {
      voteToHalt();
    }
  }

  private Map<String, Double> elements() {
    if (elements == null) {
      elements =
          ELEMENT
              .matcher(vector.get())
              .results()
              .collect(
                  Collectors.toMap(
                      element -> element.group(1),
                      element -> Double.valueOf(element.group(2)),
                      Double::sum));
    }
    return elements;
  }

  @Override
  public List<Column> columns() {
    return List.of(Column.ofDouble("product", this::value));
  }
}
