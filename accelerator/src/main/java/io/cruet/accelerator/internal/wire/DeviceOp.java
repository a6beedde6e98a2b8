package io.cruet.accelerator.internal.wire;

/**
 * A command for a device. A frame is a list of commands, each a code followed by its fields, and is
 * answered by one {@link DaemonSocket.Reply}. A <em>buffer</em> is device memory, identified by an
 * int that the agent chooses. A <em>slot</em> is one of the areas of shared memory.
 */
public enum DeviceOp {
  /** Compiles the program whose kernels later commands launch. Field: the source text. */
  COMPILE,
  /** Creates the shared file for a slot, and replies with its path. Fields: slot, bytes. */
  MAP,
  /** Allocates a buffer. Fields: buffer, bytes. */
  ALLOCATE,
  /** Frees a buffer. Field: buffer. */
  FREE,
  /** Zeroes the start of a buffer. Fields: buffer, bytes. */
  ZERO,
  /** Copies from a slot to a buffer. Fields: buffer, buffer offset, slot, slot offset, bytes. */
  WRITE,
  /** Copies the start of a buffer to a slot. Fields: buffer, slot, slot offset, bytes. */
  READ,
  /**
   * Copies as many units from a buffer to a slot as the first int of a counter buffer says. Fields:
   * buffer, slot, slot offset, bytes per unit, counter buffer.
   */
  READ_COUNTED,
  /**
   * Launches a kernel. Fields: name, work groups, argument count, arguments. A buffer argument is
   * {@code 'b'} and its id, and an int argument is {@code 'i'} and its value.
   */
  LAUNCH,
  /**
   * Skips zeroing and launches up to the next {@link #LABEL}, if a buffer's first int is 0. Field:
   * buffer.
   */
  SKIP_IF_ZERO,
  /** Ends the skipping that {@link #SKIP_IF_ZERO} began. */
  LABEL;

  public static final int VERSION = 1;
  public static final int SLOTS = 3;

  /** The work items in every work group: one for each vertex of a group. */
  public static final int WORK_GROUP = 64;
}
