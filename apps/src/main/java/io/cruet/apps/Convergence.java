package io.cruet.apps;

import io.cruet.api.Master;
import io.cruet.api.Parameter;

/**
 * When an iteration ends: after exactly as many updates as were asked for, or else once it has
 * settled.
 */
final class Convergence {
  private Convergence() {}

  static Parameter<Integer> iterations() {
    return Parameter.ofInt("iterations")
        .optional()
        .mustBe("at least 0", n -> n >= 0)
        .describedAs("exactly this many updates, instead of running to convergence");
  }

  static Parameter<Double> tolerance() {
    return Parameter.ofDouble("tolerance")
        .orElse(1e-10)
        .mustBe("at least 1e-14", t -> t >= 1e-14)
        .describedAs("the share of the total that an update may still move");
  }

  static void decide(Master master, boolean last, boolean converged) {
    if (last && converged) {
      master.halt();
    } else if (last) {
      master.haltUnconverged();
    }
  }
}
