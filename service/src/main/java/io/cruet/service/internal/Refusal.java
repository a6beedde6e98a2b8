package io.cruet.service.internal;

import io.cruet.graph.internal.input.Quotes;
import io.javalin.http.HttpStatus;

/** Ends a request with a status, and a message that explains it. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  final HttpStatus status;

  Refusal(HttpStatus status, String message) {
    super(message);
    this.status = status;
  }

  static Refusal noGraph(String name) {
    return new Refusal(
        HttpStatus.NOT_FOUND,
        "there is no graph " + Quotes.of(name) + "; GET /api/graphs lists them");
  }

  static Refusal noJob(String id) {
    return new Refusal(
        HttpStatus.NOT_FOUND,
        "there is no job " + Quotes.of(id) + "; GET /api/jobs lists those that are kept");
  }
}
