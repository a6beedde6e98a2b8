package io.cruet.graph.internal.storage.property;

import io.cruet.store.Mapping;
import io.cruet.store.Region;
import java.util.stream.LongStream;

/** Copies and fills regions through a buffer of bounded size. */
public final class RegionCopier {
  private static final int BUFFER = 1 << 16;

  /** Maps the source word at an index to the word to store there. */
  public interface Change {
    long of(long index, long word);
  }

  private RegionCopier() {}

  public static void words(Mapping<long[]> from, Mapping<long[]> to, long length, Change change) {
    long[] buffer = new long[(int) Math.min(BUFFER, length)];
    for (long at = 0; at < length; at += BUFFER) {
      int count = (int) Math.min(BUFFER, length - at);
      from.read(at, buffer, 0, count);
      for (int i = 0; i < count; i++) {
        buffer[i] = change.of(at + i, buffer[i]);
      }
      to.write(at, buffer, 0, count);
    }
  }

  public static void bytes(Region<byte[]> from, Mapping<byte[]> to, long offset) {
    Mapping<byte[]> source = from.map();
    byte[] buffer = new byte[BUFFER];
    for (long at = 0; at < from.length(); at += BUFFER) {
      int count = (int) Math.min(BUFFER, from.length() - at);
      source.read(at, buffer, 0, count);
      to.write(offset + at, buffer, 0, count);
    }
  }

  public static void fill(Mapping<long[]> to, long length, long word) {
    long[] buffer = LongStream.generate(() -> word).limit(Math.min(BUFFER, length)).toArray();
    for (long at = 0; at < length; at += BUFFER) {
      to.write(at, buffer, 0, (int) Math.min(BUFFER, length - at));
    }
  }
}
