package io.cruet.worker.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.api.internal.Binding;
import io.cruet.api.internal.FieldSlot;
import io.cruet.graph.internal.storage.cache.BlockArray;
import io.cruet.graph.internal.storage.cache.BlockCursor;
import io.cruet.graph.internal.storage.cache.ClockCache;
import io.cruet.graph.internal.storage.property.PropertyEncoding;
import io.cruet.protocol.internal.JobPlan;
import io.cruet.store.ElementType;
import io.cruet.store.Namespace;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The copies that the master has made of the properties from which fields start. It is safe for any
 * number of threads.
 */
public final class PropertyInputs implements AutoCloseable {
  private final Map<Integer, BlockArray<long[]>> words = new HashMap<>();
  private final Map<Integer, BlockArray<byte[]>> texts = new HashMap<>();

  public PropertyInputs(Namespace job, List<FieldSlot> fields, ClockCache cache) {
    for (FieldSlot field : fields) {
      if (field.binding().from() != null) {
        words.put(
            field.index(),
            new BlockArray<>(
                job.open(JobPlan.inputRegion(field.index()), ElementType.LONG), cache));
        if (field.binding().kind() == Binding.Kind.OBJECT) {
          texts.put(
              field.index(),
              new BlockArray<>(
                  job.open(JobPlan.inputTextRegion(field.index()), ElementType.BYTE), cache));
        }
      }
    }
  }

  /** Fills an array with a field's initial values, from a vertex or an edge on, and returns it. */
  long[] fill(FieldSlot field, long first, long[] into) {
    Arrays.fill(into, field.initial());
    BlockArray<long[]> input = words.get(field.index());
    if (input != null && first < input.length()) {
      try (BlockCursor<long[]> cursor = input.cursor()) {
        cursor.copy(first, into, 0, (int) Math.min(into.length, input.length() - first));
      }
    }
    return into;
  }

  /**
   * Returns a field's initial objects, from a vertex on. They are null unless it starts from text.
   */
  @Nullable Object[] objects(FieldSlot field, int first, int count) {
    @Nullable Object[] objects = new Object[count];
    BlockArray<byte[]> text = texts.get(field.index());
    if (text != null) {
      long[] places = fill(field, first, new long[count]);
      try (BlockCursor<byte[]> cursor = text.cursor()) {
        for (int i = 0; i < count; i++) {
          byte[] bytes = new byte[PropertyEncoding.lengthOf(places[i])];
          cursor.copy(PropertyEncoding.startOf(places[i]), bytes, 0, bytes.length);
          objects[i] = new String(bytes, UTF_8);
        }
      }
    }
    return objects;
  }

  @Override
  public void close() {
    words.values().forEach(BlockArray::close);
    texts.values().forEach(BlockArray::close);
  }
}
