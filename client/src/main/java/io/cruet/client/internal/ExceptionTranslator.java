package io.cruet.client.internal;

import io.cruet.client.CruetException;
import io.cruet.protocol.internal.ProgramFailure;
import io.cruet.store.StoreException;
import java.util.function.Supplier;

/** Turns the engine's failures into the two exceptions that the library promises. */
public final class ExceptionTranslator {
  private ExceptionTranslator() {}

  /**
   * Runs {@code work} and translates its failures. The subject, such as "the job", names what was
   * too large if memory runs out.
   */
  public static <T> T explaining(String subject, Supplier<T> work) {
    return explaining(
        subject, "raise the heap's limit with JAVA_OPTS=-Xmx..., or use a larger machine", work);
  }

  public static <T> T explaining(String subject, String whenFull, Supplier<T> work) {
    try {
      return work.get();
    } catch (ProgramFailure e) {
      throw new CruetException(String.valueOf(e.getMessage()), e.getCause());
    } catch (OutOfMemoryError e) {
      throw tooLarge(subject, e);
    } catch (StoreException e) {
      throw new CruetException(
          e.reason() == StoreException.Reason.FULL
              ? subject + " does not fit in memory: " + e.getMessage() + "; " + whenFull
              : String.valueOf(e.getMessage()),
          e);
    }
  }

  private static CruetException tooLarge(String subject, Throwable cause) {
    long mebibytes = Runtime.getRuntime().maxMemory() >> 20;
    return new CruetException(
        subject
            + " does not fit in memory: the heap's limit is "
            + mebibytes
            + " MiB, and a graph needs about 20 bytes an edge and 100 a vertex;"
            + " raise the limit, as with JAVA_OPTS=-Xmx"
            + Math.max(1, mebibytes / 256)
            + "g, or use a larger machine",
        cause);
  }
}
