package io.cruet.accelerator.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cruet.graph.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jocl.CL;
import org.jocl.CLException;
import org.jocl.Pointer;
import org.jocl.cl_context;
import org.jocl.cl_device_id;
import org.jocl.cl_platform_id;
import org.jocl.cl_program;

/**
 * One OpenCL device, with its context and the programs that have been compiled for it. It is safe
 * for any number of threads.
 */
public final class Device {
  private static final int KEPT_PROGRAMS = 64;

  final DeviceInfo info;
  final cl_device_id id;
  final cl_context context;

  /** By source, least recently used first. */
  private final Map<String, cl_program> programs = new LinkedHashMap<>(16, 0.75f, true);

  /** Opens the device with that number, or for -1 the best. */
  Device(int number) {
    List<cl_device_id> ids = ids();
    List<DeviceInfo> infos = ids.stream().map(Device::describe).toList();
    int chosen = DeviceInfo.choose(infos, number);
    this.id = ids.get(chosen);
    this.info = infos.get(chosen);
    this.context = CL.clCreateContext(null, 1, new cl_device_id[] {id}, null, null, null);
  }

  /** Returns the machine's devices, of which there are none if it has no OpenCL. */
  public static List<DeviceInfo> list() {
    return ids().stream().map(Device::describe).toList();
  }

  private static List<cl_device_id> ids() {
    try {
      CL.setExceptionsEnabled(true);
      int[] count = {0};
      CL.clGetPlatformIDs(0, null, count);
      cl_platform_id[] platforms = new cl_platform_id[count[0]];
      CL.clGetPlatformIDs(platforms.length, platforms, null);
      return Stream.of(platforms).flatMap(Device::idsOf).toList();
    } catch (CLException | LinkageError | UnsupportedOperationException noOpenCl) {
      return List.of();
    }
  }

  private static Stream<cl_device_id> idsOf(cl_platform_id platform) {
    try {
      int[] count = {0};
      CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, 0, null, count);
      cl_device_id[] ids = new cl_device_id[count[0]];
      CL.clGetDeviceIDs(platform, CL.CL_DEVICE_TYPE_ALL, ids.length, ids, null);
      return Stream.of(ids);
    } catch (CLException driverWithNoDevice) {
      return Stream.empty();
    }
  }

  private static DeviceInfo describe(cl_device_id device) {
    return new DeviceInfo(
        text(device, CL.CL_DEVICE_NAME),
        (number(device, CL.CL_DEVICE_TYPE) & CL.CL_DEVICE_TYPE_GPU) != 0,
        number(device, CL.CL_DEVICE_GLOBAL_MEM_SIZE),
        number(device, CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
        text(device, CL.CL_DEVICE_EXTENSIONS).contains("cl_khr_fp64"));
  }

  private static long number(cl_device_id device, int key) {
    long[] value = {0};
    CL.clGetDeviceInfo(device, key, Long.BYTES, Pointer.to(value), null);
    return value[0];
  }

  private static String text(cl_device_id device, int key) {
    long[] size = {0};
    CL.clGetDeviceInfo(device, key, 0, null, size);
    byte[] bytes = new byte[(int) size[0]];
    CL.clGetDeviceInfo(device, key, bytes.length, Pointer.to(bytes), null);
    return new String(bytes, UTF_8).trim();
  }

  /**
   * Returns a program, which the caller must release. One that does not compile throws, with the
   * compiler's log.
   */
  synchronized cl_program compile(String source) {
    cl_program program = programs.get(source);
    if (program == null) {
      program = CL.clCreateProgramWithSource(context, 1, new String[] {source}, null, null);
      try {
        CL.clBuildProgram(program, 0, null, "-w", null, null);
      } catch (CLException e) {
        String log = logOf(program);
        CL.clReleaseProgram(program);
        throw new BadInputException(
            "its kernel does not compile for " + info.name() + ":\n" + log, e);
      }
      programs.put(source, program);
      if (programs.size() > KEPT_PROGRAMS) {
        CL.clReleaseProgram(requireNonNull(programs.remove(programs.keySet().iterator().next())));
      }
    }
    CL.clRetainProgram(program);
    return program;
  }

  private String logOf(cl_program program) {
    long[] size = {0};
    CL.clGetProgramBuildInfo(program, id, CL.CL_PROGRAM_BUILD_LOG, 0, null, size);
    byte[] bytes = new byte[(int) size[0]];
    CL.clGetProgramBuildInfo(
        program, id, CL.CL_PROGRAM_BUILD_LOG, bytes.length, Pointer.to(bytes), null);
    return new String(bytes, UTF_8).trim();
  }
}
