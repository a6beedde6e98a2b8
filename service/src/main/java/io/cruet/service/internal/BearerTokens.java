package io.cruet.service.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.cruet.graph.BadInputException;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Checks a request's bearer token. One token allows everything, and an optional second one allows
 * only reading graphs and querying them.
 */
public final class BearerTokens {
  private static final Pattern FORM = Pattern.compile("[\\w.~+/=-]{16,512}");

  private final byte[] full;
  private final byte[] forQueries;

  public BearerTokens(String full, Optional<String> forQueries) {
    if (!FORM.matcher(full).matches() || !FORM.matcher(forQueries.orElse(full)).matches()) {
      throw new BadInputException(
          "a token has 16 to 512 letters, digits and characters among . _ ~ + / = -");
    }
    this.full = full.getBytes(UTF_8);
    this.forQueries = forQueries.orElse(full).getBytes(UTF_8);
  }

  void check(Context context, Route.Access access) {
    String[] words = Objects.requireNonNullElse(context.header("Authorization"), "").split(" +", 2);
    byte[] given =
        (words.length == 2 && words[0].equalsIgnoreCase("Bearer") ? words[1] : "").getBytes(UTF_8);
    if (access == Route.Access.NONE || MessageDigest.isEqual(given, full)) {
      return;
    } else if (!MessageDigest.isEqual(given, forQueries)) {
      context.header("WWW-Authenticate", "Bearer");
      throw new HttpException(
          HttpStatus.UNAUTHORIZED,
          "this needs the header 'Authorization: Bearer TOKEN', with the service's token");
    } else if (access == Route.Access.FULL) {
      throw new HttpException(
          HttpStatus.FORBIDDEN, "that token is good for graphs and queries only");
    }
  }
}
