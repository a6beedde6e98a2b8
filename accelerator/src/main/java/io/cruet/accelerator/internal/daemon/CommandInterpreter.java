package io.cruet.accelerator.internal.daemon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.cruet.accelerator.internal.wire.DaemonSocket;
import io.cruet.accelerator.internal.wire.DeviceOp;
import io.cruet.graph.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one agent's {@link DeviceOp commands}, in order, and holds its buffers and its shared
 * memory.
 */
final class CommandInterpreter implements AutoCloseable {
  private static final List<DeviceOp> OPS = List.of(DeviceOp.values());

  private final Device device;
  private final cl_command_queue queue;
  private final Map<Integer, cl_mem> buffers = new HashMap<>();
  private final Map<String, cl_kernel> kernels = new HashMap<>();
  private final ByteBuffer[] slots = new ByteBuffer[DeviceOp.SLOTS];
  private final List<Path> files = new ArrayList<>();
  private @Nullable cl_program program;
  private boolean skipping;
  private String answer = "";

  @SuppressWarnings("deprecation") // Its successor needs OpenCL 2.0, which not every driver has.
  CommandInterpreter(Device device) {
    this.device = device;
    this.queue = CL.clCreateCommandQueue(device.context, device.id, 0, null);
  }

  DaemonSocket.Reply run(ByteBuffer frame) {

    answer = "";
    try {
      while (frame.hasRemaining()) {
        execute(OPS.get(frame.get()), frame);
      }
      CL.clFinish(queue);
      return new DaemonSocket.Reply(true, 0, answer);
    } catch (IOException | RuntimeException e) {
      return new DaemonSocket.Reply(
          false, 0, e instanceof BadInputException ? String.valueOf(e.getMessage()) : e.toString());
    }
  }

  private void execute(DeviceOp op, ByteBuffer in) throws IOException {
    switch (op) {
      case COMPILE -> use(device.compile(textIn(in)));
      case MAP -> map(in.getInt(), in.getInt());
      case ALLOCATE ->
          buffers.put(
              in.getInt(),
              CL.clCreateBuffer(
                  device.context,
                  CL.CL_MEM_READ_WRITE,
                  Math.max(Long.BYTES, in.getLong()),
                  null,
                  null));
      case FREE -> CL.clReleaseMemObject(requireNonNull(buffers.remove(in.getInt())));
      case ZERO -> zero(bufferIn(in), in.getLong());
      case WRITE ->
          write(bufferIn(in), in.getLong(), slots[in.getInt()].slice(in.getInt(), in.getInt()));
      case READ -> read(bufferIn(in), slots[in.getInt()].slice(in.getInt(), in.getInt()));
      case READ_COUNTED ->
          read(
              bufferIn(in),
              slots[in.getInt()].slice(
                  in.getInt(), Math.multiplyExact(in.getInt(), intOf(bufferIn(in)))));
      case LAUNCH -> launch(textIn(in), in.getInt(), in);
      case SKIP_IF_ZERO -> skipIfZero(bufferIn(in));
      case LABEL -> skipping = false;
    }
  }

  private static String textIn(ByteBuffer in) {
    int length = in.getInt();
    String text = UTF_8.decode(in.slice(in.position(), length)).toString();
    in.position(in.position() + length);
    return text;
  }

  private cl_mem bufferIn(ByteBuffer in) {
    return requireNonNull(buffers.get(in.getInt()));
  }

  private void use(@Nullable cl_program next) {
    kernels.values().forEach(CL::clReleaseKernel);
    kernels.clear();
    if (program != null) {
      CL.clReleaseProgram(program);
    }
    program = next;
  }

  /**
   * Creates and maps the file for a shared-memory slot. Only this user can open it, and the agent
   * deletes it after mapping it.
   */
  private void map(int slot, int bytes) throws IOException {
    Path memory = Path.of("/dev/shm");
    Path file =
        Files.isWritable(memory)
                && Files.getFileStore(memory).getUsableSpace() > 2L * DeviceOp.SLOTS * bytes
            ? Files.createTempFile(memory, "cruet-accelerator", null)
            : Files.createTempFile("cruet-accelerator", null);
    files.removeIf(Files::notExists);
    files.add(file);
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      slots[slot] = channel.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
    }
    answer = file.toString();
  }

  private void zero(cl_mem buffer, long bytes) {
    if (!skipping) {
      CL.clEnqueueFillBuffer(queue, buffer, Pointer.to(new byte[1]), 1, 0, bytes, 0, null, null);
    }
  }

  private void write(cl_mem buffer, long offset, ByteBuffer from) {
    CL.clEnqueueWriteBuffer(
        queue, buffer, true, offset, from.capacity(), Pointer.to(from), 0, null, null);
  }

  private void read(cl_mem buffer, ByteBuffer into) {
    if (into.capacity() > 0) {
      CL.clEnqueueReadBuffer(
          queue, buffer, true, 0, into.capacity(), Pointer.to(into), 0, null, null);
    }
  }

  private int intOf(cl_mem buffer) {
    int[] value = {0};
    CL.clEnqueueReadBuffer(queue, buffer, true, 0, Integer.BYTES, Pointer.to(value), 0, null, null);
    return value[0];
  }

  private void skipIfZero(cl_mem flag) {
    skipping = skipping || intOf(flag) == 0;
  }

  private void launch(String name, int workGroups, ByteBuffer in) {
    int count = in.getInt();
    if (skipping) {
      in.position(in.position() + count * (1 + Integer.BYTES));
      return;
    }
    cl_kernel kernel =
        kernels.computeIfAbsent(name, key -> CL.clCreateKernel(requireNonNull(program), key, null));
    for (int i = 0; i < count; i++) {
      if (in.get() == 'b') {
        CL.clSetKernelArg(kernel, i, Sizeof.cl_mem, Pointer.to(bufferIn(in)));
      } else {
        CL.clSetKernelArg(kernel, i, Sizeof.cl_int, Pointer.to(new int[] {in.getInt()}));
      }
    }
    CL.clEnqueueNDRangeKernel(
        queue,
        kernel,
        1,
        null,
        new long[] {(long) workGroups * DeviceOp.WORK_GROUP},
        new long[] {DeviceOp.WORK_GROUP},
        0,
        null,
        null);
  }

  @Override
  public void close() throws IOException {
    use(null);
    buffers.values().forEach(CL::clReleaseMemObject);
    CL.clReleaseCommandQueue(queue);
    for (Path file : files) {
      Files.deleteIfExists(file);
    }
  }
}
