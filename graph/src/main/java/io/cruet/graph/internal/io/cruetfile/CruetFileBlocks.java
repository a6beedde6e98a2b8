package io.cruet.graph.internal.io.cruetfile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * The framing of a {@code .cruet} file. Numbers are little-endian.
 *
 * <pre>
 * 8 bytes   0x89 CRUET CR LF
 * 32 bits   the version
 * 32 bits   the length of the first block, which holds the {@link CruetFileHeader}
 * blocks    each array in blocks of 2 MiB, the last of which may be shorter
 * </pre>
 *
 * Each block is followed by the CRC-32C of its offset in the file, as 64 bits, and of its bytes.
 */
final class CruetFileBlocks {
  static final long MAGIC = 0x0A0D544555524389L;
  static final int VERSION = 1;
  static final int HEAD_BYTES = 16;
  static final int BYTES = 1 << 21;

  private CruetFileBlocks() {}

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int checksum(long offset, byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(buffer(Long.BYTES).putLong(offset).array());
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
