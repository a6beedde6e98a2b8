package io.cruet.service.internal;

import io.cruet.graph.internal.input.Document;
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
        "there is no graph " + Document.quote(name) + "; GET /api/graphs lists them");
  }

  static Refusal noJob(String id) {
    return new Refusal(
        HttpStatus.NOT_FOUND,
        "there is no job " + Document.quote(id) + "; GET /api/jobs lists those that are kept");
  }
}
