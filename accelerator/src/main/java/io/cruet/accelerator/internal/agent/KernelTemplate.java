package io.cruet.accelerator.internal.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cruet.api.internal.KernelSpec;
import io.cruet.graph.internal.storage.layout.GraphHeader;
import io.cruet.graph.internal.storage.layout.WeightType;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Builds the full OpenCL source for a job, by combining the vertex program's kernel with the
 * engine's {@code vertex.cl} and {@code superstep.cl}.
 */
final class KernelTemplate {
  /**
   * The most edges that a work group holds in local memory. A vertex with more has a work group to
   * itself.
   */
  static final int TILE = 2048;

  /**
   * The words in the result header of a group of 64 vertices: seven bitmaps, and the offset of the
   * group's values.
   */
  static final int HEAD_WORDS = 8;

  /**
   * The number of values that every vertex gets before the kernel's own inputs: the superstep,
   * phase, level and vertex count.
   */
  static final int STEP_FACTS = 4;

  final KernelSpec kernel;
  final boolean rounds;

  /** The size of a weight on the device, or 0 if none is needed. */
  final int weightBytes;

  private final boolean doubles;

  KernelTemplate(KernelSpec kernel, boolean doubles, boolean rounds, GraphHeader graph) {
    WeightType<?> weights = graph.weightType();
    this.kernel = kernel;
    this.doubles = doubles;
    this.rounds = rounds && !kernel.votes();
    // Weights are not sent if the weight parameter of generate() is never used.
    boolean ignored = kernel.generatesLast() || isUnused(kernel.source());
    this.weightBytes =
        weights == null || ignored
            ? 0
            : weights.element().bytes() <= Short.BYTES ? weights.element().bytes() : Double.BYTES;
  }

  private static boolean isUnused(String source) {
    Matcher head =
        Pattern.compile("\\bgenerate\\s*\\([^,()]*,\\s*double\\s+(\\w+)\\s*\\)\\s*\\{")
            .matcher(source);
    return head.find()
        && Pattern.compile("\\b" + head.group(1) + "\\b").matcher(source).results().count() == 1;
  }

  /** Returns how many words come back for a vertex that has changed or sent. */
  int resultWords() {
    return kernel.generatesLast() || rounds ? 2 : 1;
  }

  int headWords() {
    return HEAD_WORDS + kernel.outputs().size();
  }

  String source() {
    StringBuilder members = new StringBuilder();
    StringBuilder inputs = new StringBuilder();
    StringBuilder outputs = new StringBuilder();
    for (int i = 0; i < kernel.inputs().size(); i++) {
      members.append("double ").append(kernel.inputs().get(i).member()).append("; ");
      inputs
          .append("X(")
          .append(STEP_FACTS + i)
          .append(", ")
          .append(kernel.inputs().get(i).member())
          .append(") ");
    }
    for (int i = 0; i < kernel.outputs().size(); i++) {
      KernelSpec.Output output = kernel.outputs().get(i);
      String type = output.isDouble() ? "double" : "long";
      members.append(type).append(' ').append(output.member()).append("; ");
      outputs.append(
          String.format(
              Locale.ROOT, "X(%d, %s, %s, %s_%3$s) ", i, output.member(), type, output.fold()));
    }
    return String.join(
        "\n",
        "#define WORD " + (doubles ? "double" : "long"),
        "#define WEIGHT "
            + (weightBytes == Byte.BYTES
                ? "uchar"
                : weightBytes == Short.BYTES ? "short" : "double"),
        "#define WEIGHTED " + (weightBytes > 0 ? 1 : 0),
        "#define GENERATES_LAST " + (kernel.generatesLast() ? 1 : 0),
        "#define VOTES " + (kernel.votes() ? 1 : 0),
        "#define ROUNDS " + (rounds ? 1 : 0),
        "#define TILE " + TILE,
        "#define RESULT_WORDS " + resultWords(),
        "#define OUTPUT_COUNT " + kernel.outputs().size(),
        "#define MEMBERS " + members,
        "#define INPUTS(X) " + inputs,
        "#define OUTPUTS(X) " + outputs,
        resource("vertex.cl"),
        "#line 1 \"kernel\"",
        kernel.source(),
        "#line 1 \"superstep.cl\"",
        resource("superstep.cl"));
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(KernelTemplate.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
