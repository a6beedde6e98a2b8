package io.cruet.worker.internal.objects;

import io.cruet.protocol.internal.serialization.KryoSerializer;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The immutable messages that one thread has deserialized lately, by address. All receivers of a
 * broadcast get the same address, so most of them can share one object. A message replaces any
 * other whose address has the same hash.
 */
final class ImmutableMessageCache {
  private static final int SLOT_BITS = 17;

  private static final ClassValue<Boolean> IS_IMMUTABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return isImmutable(type, new HashSet<>());
        }
      };

  // Both are empty until a message is cached.
  private long[] addresses = {};
  private @Nullable Object[] messages = {};

  private final IntArrayList usedSlots = new IntArrayList();

  private static boolean isImmutable(Class<?> type, Set<Class<?>> seen) {
    return type.isPrimitive()
        || type.isEnum()
        || KryoSerializer.IMMUTABLE_JDK_TYPES.contains(type)
        || (type.isRecord()
            && (!seen.add(type)
                || Stream.of(type.getRecordComponents())
                    .allMatch(part -> isImmutable(part.getType(), seen))));
  }

  private static int slotOf(long address) {
    return (int) ((address * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
  }

  @Nullable Object get(long address) {
    int slot = slotOf(address);
    return addresses.length > 0 && addresses[slot] == address ? messages[slot] : null;
  }

  /** Caches a message if its class is immutable. */
  void offer(long address, Object message) {
    if (IS_IMMUTABLE.get(message.getClass())) {
      if (addresses.length == 0) {
        addresses = new long[1 << SLOT_BITS];
        messages = new Object[addresses.length];
      }
      int slot = slotOf(address);
      if (messages[slot] == null) {
        usedSlots.add(slot);
      }
      addresses[slot] = address;
      messages[slot] = message;
    }
  }

  /** Empties the cache, in time proportional to what it holds. */
  void clear() {
    usedSlots.forEach(slot -> messages[slot] = null);
    usedSlots.clear();
  }
}
