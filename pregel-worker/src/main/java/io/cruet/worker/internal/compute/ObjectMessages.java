package io.cruet.worker.internal.compute;

import static java.util.Objects.requireNonNull;

import io.cruet.api.Combiner;
import io.cruet.api.EdgeFunction;
import io.cruet.api.Vertex;
import io.cruet.api.VertexProgram;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import io.cruet.worker.internal.JobContext;
import io.cruet.worker.internal.message.Outbox;
import io.cruet.worker.internal.objects.ObjectCodec;
import io.cruet.worker.internal.objects.PayloadBuffer;
import io.cruet.worker.internal.pull.MessageReader;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends and receives one thread's messages that are objects. A message is serialized when it is
 * sent, and its address is routed like any numeric message.
 */
final class ObjectMessages {
  private final ObjectCodec codec;
  private final Outbox outbox;

  /** Whether many receivers may get the same address. An edge function makes one for each. */
  private final boolean shares;

  private final @Nullable Combiner<Object> combiner;
  private final @Nullable EdgeFunction<Object> edgeFunction;

  /** With a combiner, the combined message for each target, which {@link #flush} sends. */
  private final Int2ObjectOpenHashMap<Object> held = new Int2ObjectOpenHashMap<>();

  private @Nullable Received received;

  ObjectMessages(JobContext job, Outbox outbox, KryoSerializer serializer) {
    Vertex<?, Object> prototype = job.usesObjects() ? erased(job.prototype().program()) : null;
    this.codec = new ObjectCodec(serializer, job.exchange().payloads());
    this.outbox = outbox;
    this.shares = prototype != null && prototype.edgeFunction() == null;
    this.combiner = prototype == null ? null : prototype.combiner();
    this.edgeFunction = prototype == null ? null : prototype.edgeFunction();
  }

  @SuppressWarnings("unchecked") // A program gets back only the kind of message that it sends.
  private static Vertex<?, Object> erased(VertexProgram program) {
    return (Vertex<?, Object>) program;
  }

  /** Returns the current vertex's messages. Each call reuses the same iterable. */
  Iterable<Object> received(MessageReader reader) {
    if (received == null) {
      received = new Received(reader);
    }
    received.addresses.clear();
    received.combined = null;
    return received;
  }

  boolean usesEdges() {
    return edgeFunction != null;
  }

  /** Applies the edge function. */
  Object alongEdge(Object message, double weight) {
    return requireNonNull(edgeFunction).apply(checked(message), weight);
  }

  /** Serializes a message, and returns its address. */
  long write(Object message, PayloadBuffer pages) {
    return codec.writeMessage(checked(message), pages);
  }

  ObjectCodec codec() {
    return codec;
  }

  void send(int target, Object message, PayloadBuffer pages) {
    if (combiner == null) {
      outbox.add(target, write(message, pages));
    } else {
      Object copy = codec.copy(checked(message));
      Object earlier = held.get(target);
      held.put(target, earlier == null ? copy : checked(combiner.combine(earlier, copy)));
    }
  }

  /** Ends a partition's superstep: sends the combined messages, and hands over the last page. */
  void flush(PayloadBuffer pages) {
    codec.forgetMessages();
    if (!held.isEmpty()) {
      held.int2ObjectEntrySet()
          .fastForEach(entry -> outbox.add(entry.getIntKey(), write(entry.getValue(), pages)));
      held.clear();
      held.trim();
    }
    codec.flush(pages);
  }

  private static Object checked(@Nullable Object message) {
    if (message == null) {
      throw new IllegalArgumentException("a message must not be null");
    }
    return message;
  }

  /**
   * The current vertex's messages. It keeps their addresses, so that a program can iterate again.
   */
  private final class Received implements Iterable<Object> {
    final LongArrayList addresses = new LongArrayList();
    @Nullable Object combined;
    private final MessageReader reader;

    Received(MessageReader reader) {
      this.reader = reader;
    }

    @Override
    public Iterator<Object> iterator() {
      if (combiner != null) {
        while (reader.hasNext()) {
          Object message = codec.readMessage(reader.next(), shares);
          combined = combined == null ? message : checked(combiner.combine(combined, message));
        }
        return combined == null ? Collections.emptyIterator() : List.of(combined).iterator();
      }
      return new Iterator<>() {
        private int next;

        @Override
        public boolean hasNext() {
          return next < addresses.size() || reader.hasNext();
        }

        @Override
        public Object next() {
          if (next == addresses.size()) {
            addresses.add(reader.next());
          }
          return codec.readMessage(addresses.getLong(next++), shares);
        }
      };
    }
  }
}
