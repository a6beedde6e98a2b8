package io.cruet.service.internal;

import io.cruet.graph.internal.Quoting;
import io.javalin.http.HttpStatus;

/** Ends a request with an HTTP error status and a message that explains it. */
final class HttpException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final HttpStatus status;

  HttpException(HttpStatus status, String message) {
    super(message);
    this.status = status;
  }

  static HttpException noGraph(String name) {
    return new HttpException(
        HttpStatus.NOT_FOUND,
        "there is no graph " + Quoting.of(name) + "; GET /api/graphs lists them");
  }

  static HttpException noJob(String id) {
    return new HttpException(
        HttpStatus.NOT_FOUND,
        "there is no job " + Quoting.of(id) + "; GET /api/jobs lists those that are kept");
  }
}
