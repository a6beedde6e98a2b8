package io.cruet.accelerator.internal.agent;

/**
 * GX-Plug's cost model of the three-stage pipeline, used to choose a block size. As in that paper,
 * <em>download</em> prepares a block's input for the device and <em>upload</em> takes its results
 * back. All times are in nanoseconds, and all but {@code call} are per unit of {@link
 * EdgeBlock#weight}.
 *
 * @param call the fixed cost of running a block, whatever its size
 */
record CostModel(double download, double call, double compute, double upload) {
  /** One block's measured times. */
  record Sample(long weight, long download, long compute, long upload) {}

  /** Fits a line through the times of a small and a large block. */
  static CostModel fit(Sample small, Sample large) {
    double compute =
        Math.max(
            0.01,
            (double) (large.compute() - small.compute())
                / Math.max(1, large.weight() - small.weight()));
    return new CostModel(
        (double) large.download() / large.weight(),
        Math.max(0, small.compute() - compute * small.weight()),
        compute,
        (double) large.upload() / large.weight());
  }

  /**
   * Returns the predicted time to run a total weight in blocks of a given size. This is the GX-Plug
   * paper's second equation.
   */
  double total(long weight, long size) {
    long blocks = (weight + size - 1) / size;
    double each = (double) weight / blocks;
    double down = download * each;
    double run = call + compute * each;
    double up = upload * each;
    return blocks == 1
        ? down + run + up
        : down
            + Math.max(down, run)
            + (blocks - 2) * Math.max(down, Math.max(run, up))
            + Math.max(run, up)
            + up;
  }

  /**
   * Returns the block size with the lowest predicted time among {@code largest} and its repeated
   * halves.
   */
  long bestSize(long weight, long largest) {
    long best = largest;
    for (long size = largest / 2; size > 0; size /= 2) {
      best = total(weight, size) < total(weight, best) ? size : best;
    }
    return best;
  }
}
