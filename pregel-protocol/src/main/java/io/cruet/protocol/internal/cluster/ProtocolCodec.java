package io.cruet.protocol.internal.cluster;

import io.cruet.api.internal.Declarations;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.protocol.internal.serialization.KryoSerializer;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * Serializes and deserializes the protocol's records. An exception is sent as its message and its
 * stack trace. This class is thread-safe.
 */
public final class ProtocolCodec {
  private static final int MAX_MESSAGE = 4000;

  private final KryoSerializer serializer =
      new KryoSerializer(
          ProtocolCodec.class,
          List.of(
              new Declarations.Coding<>(
                  RuntimeException.class,
                  (out, failure) -> {
                    out.writeUTF(textOf(failure));
                    out.writeUTF(ProgramFailure.traceOf(failure));
                  },
                  in -> ProgramFailure.remote(in.readUTF(), in.readUTF()))));

  /**
   * Returns the text of a failure to show to a user. Cruet's own exceptions explain themselves, and
   * others are prefixed with their class name.
   */
  public static String textOf(Throwable failure) {
    boolean explained =
        failure.getClass().getName().startsWith("io.cruet.")
            || failure instanceof CancellationException;
    String text =
        failure instanceof OutOfMemoryError
            ? "it ran out of memory; raise its heap's limit of "
                + (Runtime.getRuntime().maxMemory() >> 20)
                + " MiB with JAVA_OPTS=-Xmx..."
            : explained ? String.valueOf(failure.getMessage()) : failure.toString();
    return text.substring(0, Math.min(MAX_MESSAGE, text.length()));
  }

  public synchronized byte[] encode(Object message) {
    return serializer.encode(message);
  }

  public synchronized <T> T decode(byte[] bytes, Class<T> type) {
    return type.cast(serializer.decode(bytes));
  }
}
