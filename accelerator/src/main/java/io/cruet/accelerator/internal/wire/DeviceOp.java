package io.cruet.accelerator.internal.wire;

/**
 * A command for a device. A frame is a list of them, each a code and its fields, and gets one
 * {@link DaemonSocket.Reply}. A buffer is named by an int that the agent chooses, and a
 * <em>slot</em> is one of the areas of shared memory.
 */
public enum DeviceOp {
  /** Text: makes that source the program whose kernels are launched. */
  COMPILE,
  /** Slot, bytes: makes a file for the slot, and replies with its path. */
  MAP,
  /** Buffer, bytes. */
  ALLOCATE,
  /** Buffer. */
  FREE,
  /** Buffer, bytes: clears its start. */
  ZERO,
  /** Buffer, offset there, slot, offset there, bytes. */
  WRITE,
  /** Buffer, slot, offset there, bytes. */
  READ,
  /** The same, and a second buffer whose first int the bytes are multiplied by. */
  READ_COUNTED,
  /**
   * Name, work groups, count, and that many arguments: a buffer as {@code 'b'} and an int, or an
   * int as {@code 'i'} and itself.
   */
  LAUNCH,
  /** Buffer: skips zeroing and launches up to the next {@link #LABEL} if its first int is 0. */
  SKIP_IF_ZERO,
  LABEL;

  public static final int VERSION = 1;
  public static final int SLOTS = 3;

  /** The work items in every work group: one for each vertex of a group. */
  public static final int WORK_GROUP = 64;
}
