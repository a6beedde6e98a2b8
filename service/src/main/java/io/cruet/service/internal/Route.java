package io.cruet.service.internal;

import io.javalin.http.HandlerType;
import java.util.List;
import java.util.function.Function;

/**
 * One operation of the HTTP API. A test checks that the routes agree with {@code openapi.json}.
 *
 * @param parameters the parameter names that are allowed in the query string
 */
record Route(
    HandlerType method,
    String path,
    List<String> parameters,
    Access access,
    Function<RequestParameters, JsonResponse> answer) {
  /** Which bearer token a route requires. */
  enum Access {
    NONE,
    QUERY,
    FULL
  }

  /** The maximum number of rows or vertices in one response. */
  static final int MAX_ROWS = 100_000;

  static final int DEFAULT_ROWS = 1000;
}
