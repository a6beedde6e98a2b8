package io.cruet.service.internal;

import io.javalin.http.HttpStatus;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Limits how many expensive requests run at once, and admits the rest in order of arrival. Running
 * more at once would only make each slower.
 */
final class RequestLimiter {
  private final int most = Math.max(4, 2 * Runtime.getRuntime().availableProcessors());
  private final Semaphore free = new Semaphore(most, true);

  <T> T take(RequestParameters request, Supplier<T> work) {
    try {
      if (!free.tryAcquire(request.timeLeft().toNanos(), TimeUnit.NANOSECONDS)) {
        throw new HttpException(
            HttpStatus.SERVICE_UNAVAILABLE,
            "the service runs "
                + most
                + " queries at a time, and this one's time ran out before its turn; try again"
                + " later");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new HttpException(HttpStatus.SERVICE_UNAVAILABLE, "the service is stopping");
    }
    try {
      return work.get();
    } finally {
      free.release();
    }
  }
}
