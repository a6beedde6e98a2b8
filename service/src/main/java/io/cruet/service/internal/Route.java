package io.cruet.service.internal;

import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.Function;

/**
 * One operation of the API. {@code openapi.json} describes the same, and a test holds the two
 * together.
 *
 * @param parameters the names that its query string may have
 */
record Route(
    HandlerType method,
    String path,
    List<String> parameters,
    Access access,
    Function<RequestParameters, JsonResponse> answer) {
  /** Which token it takes. */
  enum Access {
    NONE,
    QUERY,
    FULL
  }

  /** The most rows or vertices in one answer. */
  static final int MAX_ROWS = 100_000;

  static final int DEFAULT_ROWS = 1000;
}
