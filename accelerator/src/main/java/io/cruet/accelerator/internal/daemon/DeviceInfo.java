package io.cruet.accelerator.internal.daemon;

import io.cruet.graph.BadInputException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A device's name, kind, memory limits and support for doubles, as OpenCL reports them. */
public record DeviceInfo(
    String name, boolean gpu, long bytes, long largestBuffer, boolean doubles) {
  /**
   * Returns the index of the device to use, which is {@code number}, or the best device if that is
   * -1. It throws if the device is missing or cannot run Cruet's kernels.
   */
  static int choose(List<DeviceInfo> devices, int number) {
    if (devices.isEmpty()) {
      throw new BadInputException(
          "there is no OpenCL device; install your GPU's driver, or pocl-opencl-icd for one on the"
              + " CPU, and ocl-icd-opencl-dev");
    } else if (number >= devices.size()) {
      throw new BadInputException(
          "there is no device "
              + number
              + ": they run from 0 to "
              + (devices.size() - 1)
              + "; see 'cruet accelerator --list'");
    }
    Comparator<DeviceInfo> better =
        Comparator.comparing(DeviceInfo::doubles).thenComparing(DeviceInfo::gpu);
    int chosen = number >= 0 ? number : devices.indexOf(Collections.max(devices, better));
    if (!devices.get(chosen).doubles()) {
      throw new BadInputException(
          "the device "
              + devices.get(chosen).name()
              + " has no doubles (cl_khr_fp64), which kernels need; choose another from 'cruet"
              + " accelerator --list', or run with none");
    }
    return chosen;
  }
}
